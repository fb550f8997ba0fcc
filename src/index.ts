// The library. Everything exported here keeps working in every later release, so there is little of it.
import { isDeepStrictEqual } from 'node:util'
import * as z from 'zod'
import type { Sound } from './dsp/sound.js'
import { Engine } from './engine/engine.js'
import { performanceOfFile } from './engine/file-performance.js'
import { lineupOf, loadLineup } from './engine/lineup.js'
import { renderSamples } from './engine/renderer.js'
import { ScoreRenderer, hasDrums } from './engine/score-renderer.js'
import { DEFAULT_SETTINGS, type Settings, settingsChangeSchema } from './engine/settings.js'
import { engineSetup } from './engine/setup.js'
import { planTake } from './engine/take-plan.js'
import { UserError } from './errors.js'
import { readMidiFile } from './formats/midi/read.js'
import { readMono } from './node/audio-files/read.js'
import { HIGHEST_RATE_HZ, LOWEST_RATE_HZ } from './formats/audio/stream.js'
import { writeWav } from './node/audio-files/wav-writer.js'
import { loadInstrument } from './node/database/load.js'
import { loadDrumSounds } from './node/files/drum-sounds.js'
import { parseVersioned } from './formats/json.js'
import { encodeMidiFile } from './formats/midi/write.js'
import { transcribe as transcribeBlocks } from './engine/transcribe.js'

export { UserError }
export type { Sound }

/** Any of the settings that a preset can hold. The rest take their defaults. */
export type Options = Partial<Settings>

/** An instrument that is played a block at a time, as in an audio callback. */
export interface Processor {
  /** How far the sound trails the voice. */
  readonly delaySeconds: number
  /** Mono in and out, of equal length. They may be the same array. The output does not depend on the blocks' sizes. */
  process(input: Float32Array, output: Float32Array): void
  /** Changes some settings, with no click. The promise resolves once they are in force. */
  change(options: Options): Promise<void>
}

/** Two gigabytes, which is three hours at 48 kHz. */
const MOST_SAMPLES = 2 ** 29

function checked(options: Options): Options {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined))
  return parseVersioned({ options: given }, z.object({ options: settingsChangeSchema }), 'scatsynth').options
}

function checkRate(sampleRateHz: number): void {
  if (sampleRateHz >= LOWEST_RATE_HZ && sampleRateHz <= HIGHEST_RATE_HZ) return
  throw new UserError(`sampleRateHz is ${sampleRateHz}. Give a rate from ${LOWEST_RATE_HZ} to ${HIGHEST_RATE_HZ}.`)
}

/** Reads a recording in any format that the commands do, as one channel. */
export async function readSound(path: string): Promise<Sound> {
  const { samples, sampleRateHz } = await readMono(path)
  return { samples, sampleRateHz }
}

/** Writes a 24-bit WAV file, atomically. */
export function writeSound(path: string, { samples, sampleRateHz }: Sound): Promise<void> {
  return writeWav(path, [samples], sampleRateHz)
}

/** Plays a voice on an instrument. The result has the voice's length and rate, and is lined up with it. */
export async function render({ samples, sampleRateHz }: Sound, options: Options = {}): Promise<Sound> {
  checkRate(sampleRateHz)
  const settings = { ...DEFAULT_SETTINGS, ...checked(options) }
  const lineup = await loadLineup(settings, loadInstrument)
  const performance = await planTake(() => [Float32Array.from(samples)], sampleRateHz, { settings, lineup })
  return { samples: renderSamples(samples, sampleRateHz, performance), sampleRateHz }
}

/** Plays the bytes of a Standard MIDI File on an instrument, at the file's own keys and times. */
export async function renderMidi(bytes: Uint8Array, options: Options = {}, sampleRateHz = 48000): Promise<Sound> {
  checkRate(sampleRateHz)
  const settings = { ...DEFAULT_SETTINGS, ...checked(options) }
  if (!(bytes instanceof Uint8Array)) throw new UserError("renderMidi takes a file's bytes, as a Uint8Array.")
  const score = readMidiFile(bytes, 'The MIDI file')
  const drums = hasDrums(score.tracks) ? await loadDrumSounds() : undefined
  const { transposeSemitones } = settings
  const sound = { settings, transposeSemitones, drums, lineup: await loadLineup(settings, loadInstrument) }
  const renderer = new ScoreRenderer(sampleRateHz, [performanceOfFile(score, sound, 'The MIDI file')])
  const length = Math.round(Math.max(score.seconds, renderer.seconds) * sampleRateHz)
  if (length > MOST_SAMPLES) throw new UserError('The MIDI file is too long to hold as one sound. Use the command.')
  const samples = new Float32Array(length)
  renderer.read(samples)
  return { samples, sampleRateHz }
}

/** The notes of a whole take, as the bytes of a Standard MIDI File. */
export async function transcribe({ samples, sampleRateHz }: Sound, options: Options = {}): Promise<Uint8Array> {
  checkRate(sampleRateHz)
  return encodeMidiFile((await transcribeBlocks([samples], sampleRateHz, checked(options))).log)
}

export async function createProcessor(sampleRateHz: number, options: Options = {}): Promise<Processor> {
  checkRate(sampleRateHz)
  let settings = { ...DEFAULT_SETTINGS, ...checked(options) }
  const lineup = await loadLineup(settings, loadInstrument)
  const engine = new Engine(sampleRateHz, lineup.lead, engineSetup(settings), undefined, { lines: 1 })
  engine.replaceLineup(lineup)
  const apply = async (changes: Options): Promise<void> => {
    const next = { ...settings, ...checked(changes) }
    if (!isDeepStrictEqual(lineupOf(next), lineupOf(settings))) {
      engine.replaceLineup(await loadLineup(next, loadInstrument))
    }
    settings = next
    engine.configure(engineSetup(settings))
  }
  // Changes take effect in the order of the calls, though one that loads an instrument takes longer.
  let last = Promise.resolve()
  return {
    delaySeconds: engine.delaySeconds,
    process(input, output) {
      if (input.length !== output.length) throw new UserError('process needs an input and an output of equal length.')
      if (ArrayBuffer.isView(input) && ArrayBuffer.isView(output)) return engine.process(input, output)
      // Plain arrays, from a caller with no types.
      const samples = Float32Array.from(input)
      engine.process(samples, samples)
      Object.assign(output, samples)
    },
    change(changes) {
      last = last.catch(() => undefined).then(() => apply(changes))
      return last
    },
  }
}
