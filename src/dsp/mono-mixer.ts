/** Weights are chosen this often, and ramp over as long. It is under a millisecond, so no attack is lost. */
const STEP_FRAMES = 32
/** A channel is turned over when it clearly opposes the strongest. The margin keeps unrelated ones from flapping. */
const OPPOSED_CORRELATION = -0.3

/** Finds weights that favour the channels that hold the sound, and that turn over any in opposite phase. */
class ChannelBalance {
  /** Their sizes add up to 1, so a sound keeps its level whether it is on one channel or on all. */
  readonly weights: Float64Array
  /** The sum of the products of each pair of channels so far, in the lower triangle. */
  private readonly products: Float64Array
  private readonly signs: Int8Array

  constructor(private readonly count: number) {
    this.weights = new Float64Array(count).fill(1 / count)
    this.products = new Float64Array(count * count)
    this.signs = new Int8Array(count).fill(1)
  }

  observe(channels: readonly Float32Array[], from: number, to: number): void {
    for (let row = 0; row < this.count; row++) {
      for (let column = 0; column <= row; column++) {
        const a = channels[row], b = channels[column]
        let sum = this.products[row * this.count + column]
        for (let n = from; n < to; n++) sum += a[n] * b[n]
        this.products[row * this.count + column] = sum
      }
    }
  }

  update(): void {
    const { count, products, signs, weights } = this
    let lead = 0, total = 0
    for (let channel = 0; channel < count; channel++) {
      if (products[channel * (count + 1)] > products[lead * (count + 1)]) lead = channel
      total += Math.sqrt(products[channel * (count + 1)])
    }
    if (!(total > 0)) return
    const leadSize = Math.sqrt(products[lead * (count + 1)])
    for (let channel = 0; channel < count; channel++) {
      const size = Math.sqrt(products[channel * (count + 1)])
      const shared = products[Math.max(channel, lead) * count + Math.min(channel, lead)]
      if (signs[channel] * signs[lead] * shared < OPPOSED_CORRELATION * size * leadSize) signs[channel] *= -1
      weights[channel] = (signs[channel] * size) / total
    }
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

  /** `output` may be one of the channels. */
  process(channels: readonly Float32Array[], output: Float32Array): void {
    const { balance, lastWeights } = this
    for (let from = 0; from < output.length; ) {
      const to = Math.min(output.length, from + STEP_FRAMES - this.framesIntoStep)
      balance.observe(channels, from, to)
      for (; from < to; from++) {
        const ramp = ++this.framesIntoStep / STEP_FRAMES
        let sum = 0
        for (let channel = 0; channel < lastWeights.length; channel++) {
          const last = lastWeights[channel]
          sum += channels[channel][from] * (last + ramp * (balance.weights[channel] - last))
        }
        output[from] = sum
      }
      if (this.framesIntoStep < STEP_FRAMES) return
      this.framesIntoStep = 0
      lastWeights.set(balance.weights)
      balance.update()
    }
  }
}

/** The same mix with the whole recording in view, so that the weights are fixed. One channel is returned as it is. */
export function mixToMono(channels: readonly Float32Array[]): Float32Array {
  if (channels.length === 1) return channels[0]
  const mono = new Float32Array(channels[0].length)
  const balance = new ChannelBalance(channels.length)
  balance.observe(channels, 0, mono.length)
  balance.update()
  balance.weights.forEach((weight, index) => {
    const channel = channels[index]
    for (let n = 0; n < mono.length; n++) mono[n] += weight * channel[n]
  })
  return mono
}
