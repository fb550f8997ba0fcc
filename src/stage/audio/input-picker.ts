import { BLOCK_SAMPLES } from './records.js'

/** A channel is remembered through a long rest, so that hum on the other never takes over. */
const MEMORY_SECONDS = 30
/** 6 dB. Two channels that carry the same voice never differ by so much. */
const TAKEOVER_RATIO = 4

/**
 * Finds the microphone on a stereo interface: it follows the side that has been louder. Adding the sides would double
 * a mono device, cancel a miswired one and let in the other side's hiss.
 */
export class InputPicker {
  private readonly peakPowers = new Float64Array(2)
  private readonly decay: number
  private channel: number

  /** @param fixedChannel Counts from 0. With one, nothing is chosen. */
  constructor(
    sampleRateHz: number,
    private readonly fixedChannel?: number,
  ) {
    this.decay = Math.exp(-BLOCK_SAMPLES / (sampleRateHz * MEMORY_SECONDS))
    this.channel = fixedChannel ?? 0
  }

  process(channels: Float32Array[], voice: Float32Array): void {
    const before = this.channel
    if (this.fixedChannel === undefined && channels.length > 1) this.choose(channels)
    if (this.channel >= channels.length) voice.fill(0)
    else voice.set(channels[this.channel])
    if (this.channel === before) return

    const old = channels[before]
    for (let n = 0; n < BLOCK_SAMPLES; n++) voice[n] += (old[n] - voice[n]) * (1 - n / BLOCK_SAMPLES)
  }

  private choose(channels: Float32Array[]): void {
    const { peakPowers } = this
    for (let side = 0; side < 2; side++) {
      const samples = channels[side]
      let power = 0
      for (let n = 0; n < BLOCK_SAMPLES; n++) power += samples[n] * samples[n]
      peakPowers[side] *= this.decay
      if (power > peakPowers[side] && power < Infinity) peakPowers[side] = power
    }
    const other = 1 - this.channel
    if (peakPowers[other] > TAKEOVER_RATIO * peakPowers[this.channel]) this.channel = other
  }
}
