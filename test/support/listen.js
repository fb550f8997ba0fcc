// Plain measurements of a sound, `{ samples, sampleRateHz }`, between two times in seconds.

export const stretch = ({ samples, sampleRateHz }, from, to) =>
  samples.subarray(Math.max(0, Math.round(from * sampleRateHz)), Math.round(to * sampleRateHz))

export const peakOf = (samples) => samples.reduce((peak, x) => Math.max(peak, Math.abs(x)), 0)

/** A peak under this, -60 dB, is silence. */
const AUDIBLE_PEAK = 0.001

/** Returns the samples, or throws if they are silent or no numbers. Put it around what a test expects to be sound. */
export function audible(samples) {
  const peak = peakOf(samples)
  if (!(peak >= AUDIBLE_PEAK && peak < Infinity)) throw new Error(`Expected sound, but its peak is ${peak}`)
  return samples
}

/**
 * The greatest difference between two sounds' samples, in dB against the first one's peak: -Infinity if they are the
 * same. It throws if either is silent or their lengths differ, so that two silences never pass for one sound.
 */
export function differenceDb(expected, found) {
  if (expected.length !== found.length) throw new Error(`Expected ${expected.length} samples, not ${found.length}`)
  const gap = audible(found).reduce((most, x, n) => Math.max(most, Math.abs(x - expected[n])), 0)
  return 20 * Math.log10(gap / peakOf(audible(expected)))
}

/** Whether two sounds are the same, sample for sample. It throws as `differenceDb` does. */
export const isSameSound = (expected, found) => differenceDb(expected, found) === -Infinity

export function rmsDb(sound, from, to) {
  const part = stretch(sound, from, to)
  return 10 * Math.log10(part.reduce((sum, x) => sum + x * x, 1e-20) / part.length)
}

/** The complex amplitude of one frequency under a Hann window, with its phase counted from the sound's start. */
function phasor(sound, from, to, hz) {
  const first = Math.round(from * sound.sampleRateHz),
    part = stretch(sound, from, to)
  let real = 0,
    imag = 0
  for (let n = 0; n < part.length; n++) {
    const weighted = (4 * part[n] * Math.sin((Math.PI * n) / part.length) ** 2) / part.length
    const angle = (2 * Math.PI * hz * (first + n)) / sound.sampleRateHz
    real += weighted * Math.cos(angle)
    imag -= weighted * Math.sin(angle)
  }
  return { size: Math.hypot(real, imag), angle: Math.atan2(imag, real) }
}

export const partialDb = (sound, from, to, hz) => 20 * Math.log10(phasor(sound, from, to, hz).size + 1e-12)

/** How far the partial near `hz` lies from it at `seconds`, from the turn of its phase over half a period. */
export function centsFrom(sound, seconds, hz, periods = 8) {
  const half = periods / hz / 2,
    step = Math.round(sound.sampleRateHz / hz / 2) / sound.sampleRateHz
  const [before, after] = [0, step].map(
    (shift) => phasor(sound, seconds - half + shift, seconds + half + shift, hz).angle,
  )
  const turn = Math.atan2(Math.sin(after - before), Math.cos(after - before))
  return 1200 * Math.log2(1 + turn / (2 * Math.PI * step * hz))
}

/** The level between two frequencies, from the partials a bin apart. */
export function bandDb(sound, from, to, lowHz, highHz) {
  let power = 1e-20
  // A Hann window is one and a half bins wide, and a partial's power is half its square.
  for (let hz = lowHz; hz < highHz; hz += 1 / (to - from)) power += phasor(sound, from, to, hz).size ** 2 / 3
  return 10 * Math.log10(power)
}

/** Harmonics 7 to 10 against 1 to 3. */
export function brightnessDb(sound, from, to, hz) {
  const average = (harmonics) =>
    harmonics.reduce((sum, k) => sum + partialDb(sound, from, to, k * hz), 0) / harmonics.length
  return average([7, 8, 9, 10]) - average([1, 2, 3])
}

/** The sharpest corner in the waveform: the peak of its fourth difference, which a click raises many times over. */
export function sharpestCorner(sound, from, to) {
  const x = stretch(sound, from, to)
  return peakOf(x.subarray(4).map((_, n) => x[n] - 4 * x[n + 1] + 6 * x[n + 2] - 4 * x[n + 3] + x[n + 4]))
}
