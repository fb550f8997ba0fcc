import type { Random } from '../../dsp/random.js'

/** Noise of unit RMS in one resonant band, which is moved down if the sample rate cannot hold it. */
export function bandNoise(
  length: number, centreHz: number, widthHz: number, sampleRateHz: number, random: Random,
): Float32Array {
  const radius = Math.exp((-Math.PI * widthHz) / sampleRateHz)
  const feedback = (1 + radius * radius) * Math.cos(2 * Math.PI * Math.min(0.4, centreHz / sampleRateHz))
  const noise = new Float32Array(length)
  let last = 0, beforeLast = 0, energy = 0
  for (let n = 0; n < length; n++) {
    const next = random.nextSigned() + feedback * last - radius * radius * beforeLast
    noise[n] = next - beforeLast
    energy += noise[n] ** 2
    beforeLast = last
    last = next
  }
  const gain = Math.sqrt(length / energy)
  return noise.map((sample) => sample * gain)
}
