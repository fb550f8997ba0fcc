import { peakOf } from './listen.js'

/**
 * When each sound begins, in seconds: its first sample within 20 dB of the whole's peak, after 20 ms with none.
 * It is for notes and clicks that have rests between them.
 */
export function onsetsOf({ samples, sampleRateHz }) {
  const threshold = Math.max(0.001, peakOf(samples) / 10)
  const onsets = []
  let last = -Infinity
  samples.forEach((sample, n) => {
    if (Math.abs(sample) < threshold) return
    if (n - last > 0.02 * sampleRateHz) onsets.push(n / sampleRateHz)
    last = n
  })
  return onsets
}

/** The greatest distance between two lists of times, in ms. It throws unless they are equally long, and not empty. */
export function worstMs(found, expected) {
  if (found.length !== expected.length || found.length === 0) {
    throw new Error(`Expected times near ${expected.join(', ')}, not ${found.join(', ')}`)
  }
  return 1000 * Math.max(...found.map((seconds, index) => Math.abs(seconds - expected[index])))
}
