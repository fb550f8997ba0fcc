import { nextPowerOfTwo } from '../../dsp/math.js'
import type { Sound } from '../../dsp/sound.js'
import { keyToHz } from '../../dsp/units.js'
import { HANN, Spectrum } from './spectrum.js'

/** 25 Hz to 2350 Hz: a piano's lowest A to a flute's highest C, with room for either to be out of tune. */
const [LOWEST_KEY, HIGHEST_KEY] = [19.5, 98]
const KEY_STEP = 0.25
/** An octave or a twelfth below the true pitch meets only one prime harmonic, so it scores little. */
const HARMONICS = [1, 2, 3, 5, 7, 11]
/** The least that leaves a valley between harmonics. */
const WINDOW_PERIODS = 6

/**
 * Finds the pitch at an instant, to a quarter of a semitone, as the one whose prime harmonics stand highest over the
 * valleys beside them (after Camacho's SWIPE′). Unlike a correlation, it is not pulled an octave down by rumble or by
 * another string that rings along.
 */
export class RoughPitch {
  /** One for each octave of candidates, from the longest window to the shortest. */
  private readonly octaves: { spectrum: Spectrum; keys: number[] }[] = []

  constructor(private readonly sound: Sound) {
    for (let key = LOWEST_KEY; key <= HIGHEST_KEY; key += KEY_STEP) {
      const length = nextPowerOfTwo((WINDOW_PERIODS * sound.sampleRateHz) / keyToHz(key))
      // Padding to twice the length puts a bin near enough to every peak.
      if (this.octaves.at(-1)?.spectrum.size !== 2 * length) {
        this.octaves.push({ spectrum: new Spectrum(HANN, length, 2 * length), keys: [] })
      }
      this.octaves.at(-1)!.keys.push(key)
    }
  }

  keyAt(seconds: number): number {
    let [bestKey, bestSalience] = [LOWEST_KEY, -Infinity]
    for (const { spectrum, keys } of this.octaves) {
      spectrum.take(this.sound.samples, Math.round(seconds * this.sound.sampleRateHz))
      for (const key of keys) {
        const salience = salienceOf(spectrum, (keyToHz(key) * spectrum.size) / this.sound.sampleRateHz)
        if (salience > bestSalience) [bestKey, bestSalience] = [key, salience]
      }
    }
    return bestKey
  }
}

function salienceOf(spectrum: Spectrum, pitchBins: number): number {
  // The cube root of the amplitude, so that one strong harmonic cannot outvote several weak ones.
  const height = (harmonic: number): number => Math.cbrt(Math.sqrt(spectrum.power(Math.round(harmonic * pitchBins))))
  let sum = 0
  for (const harmonic of HARMONICS) {
    if ((harmonic + 0.5) * pitchBins >= spectrum.size / 2) break
    sum += (height(harmonic) - (height(harmonic - 0.5) + height(harmonic + 0.5)) / 2) / Math.sqrt(harmonic)
  }
  return sum * Math.cbrt(spectrum.amplitudeScale)
}
