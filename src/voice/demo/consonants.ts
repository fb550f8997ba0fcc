import type { Random } from '../../dsp/random.js'
import type { Sound } from '../../dsp/sound.js'
import { dbToGain } from '../../dsp/units.js'
import { bandNoise } from './noise.js'

interface Articulation {
  /** From the start of the noise to the start of voicing. */
  seconds: number
  /** At its peak, against the vowel. */
  levelDb: number
  centreHz: number
  widthHz: number
  /** A stop bursts and dies away; a fricative swells. */
  stop: boolean
  /** Where the second formant sets out from, which is how a listener places the consonant. */
  locusHz?: number
}

export const CONSONANTS = {
  b: { seconds: 0.006, levelDb: -20, centreHz: 600, widthHz: 900, stop: true, locusHz: 800 },
  d: { seconds: 0.012, levelDb: -15, centreHz: 3200, widthHz: 2500, stop: true, locusHz: 1750 },
  p: { seconds: 0.04, levelDb: -6, centreHz: 1800, widthHz: 4000, stop: true, locusHz: 800 },
  t: { seconds: 0.045, levelDb: -5, centreHz: 4500, widthHz: 3000, stop: true, locusHz: 1750 },
  k: { seconds: 0.05, levelDb: -6, centreHz: 2200, widthHz: 1200, stop: true, locusHz: 2000 },
  ts: { seconds: 0.07, levelDb: -3, centreHz: 6000, widthHz: 3000, stop: true, locusHz: 1650 },
  s: { seconds: 0.09, levelDb: -9, centreHz: 6500, widthHz: 2500, stop: false, locusHz: 1600 },
  sh: { seconds: 0.09, levelDb: -8, centreHz: 3200, widthHz: 1800, stop: false, locusHz: 1900 },
  h: { seconds: 0.06, levelDb: -18, centreHz: 1400, widthHz: 1800, stop: false },
} satisfies Record<string, Articulation>

export type Consonant = keyof typeof CONSONANTS

/** Adds the consonant's noise so that it ends where voicing starts. */
export function addConsonant(
  sound: Sound, consonant: Consonant, voicingSeconds: number, vowelDb: number, random: Random,
): void {
  const { seconds, levelDb, centreHz, widthHz, stop } = CONSONANTS[consonant]
  const noise = bandNoise(Math.round(seconds * sound.sampleRateHz), centreHz, widthHz, sound.sampleRateHz, random)
  const first = Math.round(voicingSeconds * sound.sampleRateHz) - noise.length
  const gain = dbToGain(vowelDb + levelDb)
  for (let n = Math.max(0, -first); n < noise.length && first + n < sound.samples.length; n++) {
    const part = n / noise.length
    const shape = stop
      ? Math.min(1, 30 * part, 10 * (1 - part)) * Math.exp(-1.2 * part)
      : Math.sqrt(Math.sin(Math.PI * part))
    sound.samples[first + n] += gain * shape * noise[n]
  }
}
