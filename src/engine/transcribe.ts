import * as z from 'zod'
import { allowedNotes } from '../music/scale.js'
import { musicSettings } from '../music/settings.js'
import type { VoiceFrame } from '../voice/frame.js'
import { FrameReader } from '../voice/frame-reader.js'
import { VoiceTrack } from '../voice/notes/take/track.js'
import { voiceSettings } from '../voice/settings.js'
import { type SingerLevels, voiceSetup } from '../voice/setup.js'
import { MidiLog } from '../midi/log.js'
import { MidiPerformer } from '../midi/performer.js'
import { midiSettings } from '../midi/settings.js'
import { midiSetup } from '../midi/setup.js'
import { type TakeFindings, performTake } from '../midi/take/perform-take.js'
import { takeSettings } from '../midi/take/settings.js'

const transcriptionSettings = z.object({
  ...voiceSettings.shape,
  ...musicSettings.shape,
  ...midiSettings.shape,
  ...takeSettings.shape,
})

/** Whatever is left out takes its default. */
export type TranscribeOptions = z.input<typeof transcriptionSettings> & {
  /** Give exactly what a performer would have sent, when they would have sent it, in place of using the whole take. */
  asLive?: boolean
  singer?: SingerLevels
}

export interface Transcription {
  log: MidiLog
  /** The sung pitch and level. */
  track: VoiceTrack
  /** Absent when `asLive`. */
  findings?: TakeFindings
}

/** Turns a recorded voice, in mono blocks of any sizes, into timed MIDI messages. The audio itself is not kept. */
export async function transcribe(
  blocks: AsyncIterable<Float32Array> | Iterable<Float32Array>,
  sampleRateHz: number,
  options: TranscribeOptions = {},
): Promise<Transcription> {
  const settings = transcriptionSettings.parse(options)
  const notes = allowedNotes(settings)
  const reader = new FrameReader(sampleRateHz, voiceSetup(settings, options.singer))
  const { hopSeconds } = reader
  const log = new MidiLog()
  const track = new VoiceTrack(hopSeconds, settings.tuningHz)
  const performer = options.asLive ? new MidiPerformer(hopSeconds, log, midiSetup(settings, notes)) : undefined

  const onFrame = (frame: VoiceFrame): void => {
    track.add(frame)
    if (performer === undefined) return
    log.timeSeconds = frame.knownAtSeconds
    performer.process(frame)
  }
  for await (const block of blocks) reader.read(block, onFrame)

  if (performer === undefined) {
    return { log, track, findings: performTake(track, settings, notes, log) }
  }
  log.timeSeconds += hopSeconds
  performer.finish()
  return { log, track }
}
