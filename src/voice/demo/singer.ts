// A source-filter singer whose pitch, level and formants are known exactly, for the demo and for tests.
import { mix, share } from '../../dsp/math.js'
import { Random } from '../../dsp/random.js'
import type { Sound } from '../../dsp/sound.js'
import { dbToGain } from '../../dsp/units.js'
import { addConsonant } from './consonants.js'
import { Harmonics } from './harmonics.js'
import { bandNoise } from './noise.js'
import { type SungNote, USUAL_LEVEL_DB, eased, valueAt } from './note.js'

export type { Contour, SungNote } from './note.js'
export { VOWELS } from './vocal-tract.js'

export interface SingOptions {
  /** 48000 by default. */
  sampleRateHz?: number
  /** The whole length; by default 0.3 s past the last note. */
  seconds?: number
  /** The RMS level of white room noise; by default there is none. */
  noiseDb?: number
  seed?: number
}

/** The spectrum is worked out this often, and crossfaded between. */
const STEP_SECONDS = 0.002
const BREATH_CENTRE_HZ = 2200
const BREATH_WIDTH_HZ = 3000
/** At full roughness: how far alternate cycles differ, and how far each strays at random in strength and in length. */
const ALTERNATION = 0.45
const SHIMMER = 0.25
const JITTER = 0.025

function envelopeAt(
  { startSeconds, endSeconds, attackSeconds = 0.015, releaseSeconds = 0.03 }: SungNote, seconds: number,
): number {
  const rise = seconds >= attackSeconds ? 1 : eased(seconds / attackSeconds)
  const secondsLeft = endSeconds - startSeconds - seconds
  return rise * (secondsLeft >= releaseSeconds ? 1 : eased(share(secondsLeft, 0, releaseSeconds)))
}

function addVowel({ samples, sampleRateHz }: Sound, note: SungNote, random: Random): void {
  const first = Math.round(note.startSeconds * sampleRateHz)
  const length = Math.max(0, Math.min(samples.length, Math.round(note.endSeconds * sampleRateHz)) - first)
  const stepSamples = Math.round(STEP_SECONDS * sampleRateHz)
  const breath = note.breathiness
    ? bandNoise(length, BREATH_CENTRE_HZ, BREATH_WIDTH_HZ, sampleRateHz, random)
    : undefined
  let [from, to] = [new Harmonics(), new Harmonics()]
  to.set(note, 0, sampleRateHz)
  // A cycle starts half a period before its pulse, where the waveform is quietest.
  let phase = 0, cycle = 0, lastStrength = 1, strength = 1, speed = 1
  for (let n = 0; n < length; n++) {
    const seconds = n / sampleRateHz
    if (n % stepSamples === 0) {
      ;[from, to] = [to, from]
      to.set(note, (n + stepSamples) / sampleRateHz, sampleRateHz)
    }
    const cos = -Math.cos(2 * Math.PI * phase), sin = -Math.sin(2 * Math.PI * phase)
    const tone = mix(from.sampleAt(cos, sin), to.sampleAt(cos, sin), (n % stepSamples) / stepSamples)
    const breathGain = 0.5 * valueAt(note.breathiness ?? 0, seconds)
    const air = breath ? breathGain * breath[n] * (1 + 0.4 * cos) : 0
    const level = dbToGain(valueAt(note.levelDb ?? USUAL_LEVEL_DB, seconds))
    const gain = (level * envelopeAt(note, seconds)) / Math.sqrt(1 + breathGain ** 2)
    samples[first + n] += gain * (tone * mix(lastStrength, strength, Math.min(1, 2 * phase)) + air)

    phase += (speed * valueAt(note.pitchHz, seconds)) / sampleRateHz
    if (phase < 1) continue
    phase -= 1
    const roughness = valueAt(note.roughness ?? 0, seconds)
    lastStrength = strength
    strength = 1 + roughness * ((cycle++ % 2 === 0 ? ALTERNATION : -ALTERNATION) + SHIMMER * random.nextSigned())
    speed = 1 + roughness * JITTER * random.nextSigned()
  }
}

/** The same notes and seed always give the same samples. Notes that overlap are added. */
export function sing(notes: readonly SungNote[], options: SingOptions = {}): Sound {
  const lastSeconds = notes.reduce((latest, note) => Math.max(latest, note.endSeconds), 0)
  const { sampleRateHz = 48000, seconds = lastSeconds + 0.3, noiseDb, seed = 1 } = options
  const sound = { samples: new Float32Array(Math.round(seconds * sampleRateHz)), sampleRateHz }
  const random = new Random(seed)
  for (const note of notes) {
    const levelDb = valueAt(note.levelDb ?? USUAL_LEVEL_DB, 0)
    if (note.consonant) addConsonant(sound, note.consonant, note.startSeconds, levelDb, random)
    addVowel(sound, note, random)
  }
  if (noiseDb === undefined) return sound
  // Uniform noise has an RMS of its peak over the square root of 3.
  const noisePeak = Math.sqrt(3) * dbToGain(noiseDb)
  for (let n = 0; n < sound.samples.length; n++) sound.samples[n] += noisePeak * random.nextSigned()
  return sound
}
