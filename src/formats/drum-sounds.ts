// The built-in drums as one flat file: the rate and each key's length in 32 bits, then all the samples in 16.
// The build writes it and the same build reads it, so it needs no version.
import type { DrumSounds } from '../drums/sounds.js'
import { UserError } from '../errors.js'

const KEY_COUNT = 128
const HEADER_BYTES = 4 * (1 + KEY_COUNT)
const FULL_SCALE = 32767

export function encodeDrumSounds({ sampleRateHz, samples }: DrumSounds): Uint8Array {
  const lengths = Array.from({ length: KEY_COUNT }, (_, key) => samples.at(key)?.length ?? 0)
  const body = Int16Array.from(samples.flatMap((own) => [...own]), (sample) => Math.round(FULL_SCALE * sample))
  const bytes = new Uint8Array(HEADER_BYTES + body.byteLength)
  bytes.set(new Uint8Array(Uint32Array.of(sampleRateHz, ...lengths).buffer))
  bytes.set(new Uint8Array(body.buffer), HEADER_BYTES)
  return bytes
}

export function decodeDrumSounds(bytes: Uint8Array): DrumSounds {
  const { buffer } = new Uint8Array(bytes)
  const [sampleRateHz, ...lengths] = bytes.length < HEADER_BYTES ? [] : new Uint32Array(buffer, 0, 1 + KEY_COUNT)
  if (bytes.length !== lengths.reduce((sum, length) => sum + 2 * length, HEADER_BYTES)) {
    throw new UserError('The built-in drums are damaged. Install scatsynth again.')
  }
  const all = new Float32Array(new Int16Array(buffer, HEADER_BYTES)).map((sample) => sample / FULL_SCALE)
  let end = 0
  return { sampleRateHz, samples: lengths.map((length) => all.slice(end, (end += length))) }
}
