import { posix } from 'node:path'
import { share } from '../../dsp/math.js'
import { hzToKey } from '../../dsp/units.js'
import { noteName } from '../../music/scale.js'
import type { Reading, StageState } from '../../stage/messages.js'

const METER_CELLS = 6
const METER_FLOOR_DB = -60
const TEMPLATE_CHARACTERS = 14

export interface Status {
  reading: Reading
  state: StageState
  /** Whether the input has clipped lately. */
  hasClipped: boolean
  engineDelaySeconds: number
}

export function clock(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`
}

function level({ reading: { inputDb }, hasClipped }: Status): string {
  const meter = '█'.repeat(Math.round(METER_CELLS * share(inputDb, METER_FLOOR_DB, 0))).padEnd(METER_CELLS, '░')
  return `${meter} ${hasClipped ? '  CLIP' : `${Math.max(-99, Math.round(inputDb))} dB`.padStart(6)}`
}

function note({ reading: { pitchHz }, state }: Status): string {
  if (pitchHz === 0) return '-'
  const key = hzToKey(pitchHz, state.settings.tuningHz)
  const cents = Math.round(100 * (key - Math.round(key)))
  return `${noteName(key).padEnd(3)} ${cents < 0 ? '' : '+'}${cents}c`
}

/** The end of a recording's name is what tells it from the others. Between notes it is the instrument's. */
function template({ state }: Status): string {
  const name = state.template ? posix.parse(state.template.source).name : state.instrument
  return [...name].slice(-TEMPLATE_CHARACTERS).join('')
}

/** From the voice to the ear. Where the sound system tells nothing, only the engine's share is known. */
function delay({ state: { delayMs }, engineDelaySeconds }: Status): string {
  const [wholeMs, engineMs] = [delayMs, 1000 * engineDelaySeconds].map(Math.round)
  return wholeMs > engineMs ? `delay ${wholeMs} ms (engine ${engineMs})` : `delay >${engineMs} ms`
}

function clockPart({ transport: { position, bpm, chord } }: StageState): string | null {
  return position && `${position.bar}.${position.beat} ${Math.round(bpm ?? 0)} bpm ${chord ?? ''}`.trimEnd()
}

/** Each layer is its number, or a dash while it is muted. */
function loopPart({ looper: { phase, layers, recordedSeconds } }: StageState): string | undefined {
  const numbers = layers.map(({ muted }, index) => (muted ? '-' : index + 1)).join('')
  const recorded = clock(recordedSeconds)
  return {
    empty: undefined,
    waiting: 'LOOP ready',
    recording: `LOOP ${recorded}`,
    overdubbing: `LOOP ${numbers}+ ${recorded}`,
    playing: `loop ${numbers}`,
    stopped: `loop ${numbers} stopped`,
  }[phase]
}

/** It fits 80 columns when all is well. What is urgent comes first, so that it is never cut off. */
export function statusLine(status: Status): string {
  const { running, recording, settings, dropouts, load } = status.state
  if (!running) return 'Waiting for the audio device.'
  return [
    settings.mute && 'MUTE',
    settings.bypass && 'BYPASS',
    recording && `REC ${clock(recording.seconds)}`,
    loopPart(status.state),
    clockPart(status.state),
    dropouts > 0 && `${dropouts} ${dropouts === 1 ? 'dropout' : 'dropouts'}`,
    level(status),
    note(status).padEnd(8),
    template(status).padEnd(TEMPLATE_CHARACTERS),
    `load ${String(Math.round(100 * load)).padStart(2)}%`,
    delay(status),
  ]
    .filter(Boolean)
    .join(' ')
}
