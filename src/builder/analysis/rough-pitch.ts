import { nextPowerOfTwo } from '../../dsp/math.js'
import { peakOffset } from '../../dsp/peak.js'
import { ShortTimeSpectrum } from '../../dsp/short-time.js'
import type { Sound } from '../../dsp/sound.js'
import { hzToKey, keyToHz } from '../../dsp/units.js'
import { indexOfMax } from './curves.js'

/** 25 Hz to 2350 Hz: a piano's lowest A to a flute's highest C, with room for either to be out of tune. */
const [LOWEST_KEY, HIGHEST_KEY] = [19.5, 98]
const KEY_STEP = 0.25
/** An octave or a twelfth below the true pitch meets only one prime harmonic, so it scores little. */
const HARMONICS = [1, 2, 3, 5, 7, 11]
/** The least that leaves a valley between harmonics. */
const WINDOW_PERIODS = 6
const PEAK_REACH_BINS = 3
/** In samples. It leaves the highest harmonic that is read at about a quarter of the rate. */
const LONGEST_WINDOW = 512

/** Shared by every note, since its buffers take longer to make than to use. */
const spectrum = new ShortTimeSpectrum()

/**
 * Finds the pitch at an instant, as the one whose prime harmonics stand highest over the
 * valleys beside them (after Camacho's SWIPE′). Unlike a correlation, it is not pulled an octave down by rumble or by
 * another string that rings along.
 */
export class RoughPitch {
  /** From the highest candidates to the lowest, each at half the rate or twice the window of the last. */
  private readonly octaves: { sound: Sound; windowSamples: number; keys: number[] }[] = []

  constructor(sound: Sound) {
    for (let key = HIGHEST_KEY; key >= LOWEST_KEY; key -= KEY_STEP) {
      const windowOf = ({ sampleRateHz }: Sound): number =>
        nextPowerOfTwo((WINDOW_PERIODS * sampleRateHz) / keyToHz(key))
      while (windowOf(sound) > LONGEST_WINDOW) sound = halveRate(sound)
      const last = this.octaves.at(-1)
      if (last?.sound === sound && last.windowSamples === windowOf(sound)) last.keys.push(key)
      else this.octaves.push({ sound, windowSamples: windowOf(sound), keys: [key] })
    }
  }

  keyAt(seconds: number): number {
    let [bestKey, bestSalience] = [LOWEST_KEY, -Infinity]
    for (const { sound, windowSamples, keys } of this.octaves) {
      // Padding to twice the length puts a bin near enough to every peak.
      spectrum.measure(sound.samples, Math.round(seconds * sound.sampleRateHz), windowSamples, 2 * windowSamples)
      const binHz = sound.sampleRateHz / spectrum.fft.size
      const saliences = keys.map((key) => salienceOf(keyToHz(key) / binHz))
      const best = indexOfMax(saliences)
      if (saliences[best] <= bestSalience) continue
      bestSalience = saliences[best]
      bestKey = hzToKey(binHz * sharpen(keyToHz(keys[best]) / binHz))
    }
    return bestKey
  }
}

/** A seven-tap half-band filter: enough, since only the lower half of what is left is read. */
function halveRate({ samples, sampleRateHz }: Sound): Sound {
  const halved = new Float32Array(samples.length >> 1)
  for (let n = 2; n < halved.length - 2; n++) {
    const at = 2 * n
    halved[n] = (16 * samples[at] + 9 * (samples[at - 1] + samples[at + 1]) - (samples[at - 3] + samples[at + 3])) / 32
  }
  return { samples: halved, sampleRateHz: sampleRateHz / 2 }
}

/** With few harmonics the salience has a flat top, so the pitch is read from the peak of the strongest low one. */
function sharpen(pitchBins: number): number {
  const bins = [1, 2, 3, 4]
    .map((harmonic) => Math.round(harmonic * pitchBins))
    .filter((bin) => bin < spectrum.fft.size / 2 - PEAK_REACH_BINS)
  const strongest = indexOfMax(bins.map((bin) => spectrum.squaredSize(bin)))
  const first = bins[strongest] - PEAK_REACH_BINS
  const logs = Array.from({ length: 2 * PEAK_REACH_BINS + 1 }, (_, n) => Math.log(spectrum.squaredSize(first + n)))
  const peak = indexOfMax(logs)
  // No peak within reach gives NaN.
  return (first + peak + peakOffset(logs[peak - 1], logs[peak], logs[peak + 1])) / (strongest + 1) || pitchBins
}

function salienceOf(pitchBins: number): number {
  // The cube root of the amplitude, so that one strong harmonic cannot outvote several weak ones.
  const height = (k: number): number => Math.cbrt(Math.sqrt(spectrum.squaredSize(Math.round(k * pitchBins))))
  let sum = 0
  for (const harmonic of HARMONICS) {
    if ((harmonic + 0.5) * pitchBins >= spectrum.fft.size / 2) break
    sum += (height(harmonic) - (height(harmonic - 0.5) + height(harmonic + 0.5)) / 2) / Math.sqrt(harmonic)
  }
  return sum * Math.cbrt(spectrum.amplitudeScale)
}
