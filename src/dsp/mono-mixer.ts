/** Weights are chosen this often, and ramp over as long. It is under a millisecond, so no attack is lost. */
const STEP_FRAMES = 32
/** A channel is turned over when it clearly opposes the strongest. The margin keeps unrelated ones from flapping. */
const OPPOSED_CORRELATION = -0.3
/** A mean square of -140 dB. Less is the rounding error of removing an offset from silence. */
const LEAST_POWER = 1e-14

/** Finds weights that favour the channels that hold the sound, and that turn over any in opposite phase. */
class ChannelBalance {
  /** The weights' sizes add up to 1, so a sound keeps its level whether it is on one channel or on all. */
  readonly weights: Float64Array
  /** The sum of the products of each pair of channels so far, in the lower triangle. */
  private readonly products: Float64Array
  private readonly sums: Float64Array
  private readonly signs: Int8Array
  private frameCount = 0

  constructor(private readonly count: number) {
    this.weights = new Float64Array(count).fill(1 / count)
    this.products = new Float64Array(count * count)
    this.sums = new Float64Array(count)
    this.signs = new Int8Array(count).fill(1)
  }

  observe(channels: readonly Float32Array[], from: number, to: number, stride = 1): void {
    this.frameCount += Math.ceil((to - from) / stride)
    for (let row = 0; row < this.count; row++) {
      const samples = channels[row], rowAt = row * this.count
      let total = this.sums[row], squares = this.products[rowAt + row]
      for (let n = from; n < to; n += stride) {
        total += samples[n]
        squares += samples[n] * samples[n]
      }
      this.sums[row] = total
      this.products[rowAt + row] = squares
      for (let column = 0; column < row; column++) {
        const other = channels[column]
        let sum = this.products[rowAt + column]
        for (let n = from; n < to; n += stride) sum += samples[n] * other[n]
        this.products[rowAt + column] = sum
      }
    }
  }

  update(): void {
    const { count, signs, weights } = this
    let lead = 0, leadSize = 0, total = 0
    for (let channel = 0; channel < count; channel++) {
      const size = this.sizeOf(channel)
      total += size
      if (size <= leadSize) continue
      lead = channel
      leadSize = size
    }
    if (!(total > 0)) return
    for (let channel = 0; channel < count; channel++) {
      const size = this.sizeOf(channel)
      const shared = this.covariance(Math.max(channel, lead), Math.min(channel, lead))
      if (signs[channel] * signs[lead] * shared < OPPOSED_CORRELATION * size * leadSize) signs[channel] *= -1
      weights[channel] = (signs[channel] * size) / total
    }
  }

  /** The channels' means are left out: DC offsets of opposite sign would pass for opposite phase. */
  private covariance(row: number, column: number): number {
    const { sums, frameCount } = this
    return (this.products[row * this.count + column] - (sums[row] * sums[column]) / frameCount) / frameCount
  }

  private sizeOf(channel: number): number {
    const power = this.covariance(channel, channel)
    return power > LEAST_POWER ? Math.sqrt(power) : 0
  }
}

/** Mixes channels to one without cancelling, judging only by what it has heard so far. */
export class MonoMixer {
  private readonly balance: ChannelBalance
  private readonly lastWeights: Float64Array
  private framesIntoStep = 0

  constructor(channelCount: number) {
    this.balance = new ChannelBalance(channelCount)
    this.lastWeights = this.balance.weights.slice()
  }

  /** `output` may be the first of the channels. */
  process(channels: readonly Float32Array[], output: Float32Array): void {
    const { balance, lastWeights } = this
    for (let from = 0; from < output.length; ) {
      const to = Math.min(output.length, from + STEP_FRAMES - this.framesIntoStep)
      balance.observe(channels, from, to)
      for (let channel = 0; channel < lastWeights.length; channel++) {
        const samples = channels[channel], last = lastWeights[channel]
        const slope = (balance.weights[channel] - last) / STEP_FRAMES
        for (let n = from, step = this.framesIntoStep + 1; n < to; n++, step++) {
          output[n] = (channel === 0 ? 0 : output[n]) + samples[n] * (last + step * slope)
        }
      }
      this.framesIntoStep += to - from
      from = to
      if (this.framesIntoStep < STEP_FRAMES) return
      this.framesIntoStep = 0
      lastWeights.set(balance.weights)
      balance.update()
    }
  }
}

/** More samples than about this, spread over a recording, would not change its balance. */
const MOST_OBSERVED = 2 ** 19

/** The weights of the same mix with the whole recording in view, so that they are fixed. */
export function monoWeights(channels: readonly Float32Array[]): Float64Array {
  const balance = new ChannelBalance(channels.length), { length } = channels[0]
  // An odd stride is less likely to meet a steady tone always at one phase.
  balance.observe(channels, 0, length, Math.floor(length / MOST_OBSERVED) | 1)
  balance.update()
  return balance.weights
}

/** Fills `output` with the weighted sum of the channels from `from` on. Beyond their ends they are silent. */
export function mixPart(
  channels: readonly Float32Array[], weights: ArrayLike<number>, from: number, output: Float32Array,
): void {
  const first = Math.max(0, -from), end = Math.min(output.length, channels[0].length - from)
  output.fill(0)
  // Two at a time, so that stereo takes one pass.
  for (let index = 0; index < channels.length; index += 2) {
    const one = channels[index], other = channels[index + 1] ?? one
    const weight = weights[index], otherWeight = weights[index + 1] ?? 0
    for (let n = first; n < end; n++) output[n] += weight * one[from + n] + otherWeight * other[from + n]
  }
}

/** A whole recording at those weights. One channel is returned as it is. */
export function mixToMono(channels: readonly Float32Array[]): Float32Array {
  if (channels.length === 1) return channels[0]
  const mono = new Float32Array(channels[0].length)
  mixPart(channels, monoWeights(channels), 0, mono)
  return mono
}
