import { OUTPUT_CHANNEL_COUNTS } from '../../../../stage/audio/audio-thread.js'
import { BLOCK_SAMPLES } from '../../../../stage/audio/records.js'
import type { Routing } from '../channels.js'
import { DelayKeeper } from './delay-keeper.js'
import type { DuplexInput, DuplexOutput } from './duplex.js'
import { InputQueue } from './input-queue.js'

export interface PumpTarget {
  process(inputs: Float32Array[], outputs: Float32Array[][]): void
}

/** Plays each block as soon as its input has come and the output has room for it. It needs one of the two. */
export class Pump {
  /** How much input is kept in hand, for a microphone that delivers less often than the output asks. */
  readonly reserveSamples: number
  private readonly queue: InputQueue
  private readonly keeper: DelayKeeper
  private readonly outputs = OUTPUT_CHANNEL_COUNTS.map((length) =>
    Array.from({ length }, () => new Float32Array(BLOCK_SAMPLES)),
  )
  private readonly interleaved: Float32Array
  private losses = 0
  private hasStalled = false
  private underrunCount = 0

  constructor(
    private readonly input: DuplexInput | undefined,
    private readonly output: DuplexOutput | undefined,
    private readonly routing: Routing,
    private readonly processor: PumpTarget,
  ) {
    const [inputPeriod, outputPeriod] = [input?.periodSamples ?? 0, output?.periodSamples ?? Infinity]
    this.reserveSamples = Math.max(0, inputPeriod - outputPeriod) >> 1
    this.queue = new InputQueue(input?.channelCount ?? 1)
    this.keeper = new DelayKeeper(output?.doubtSamples ?? 0)
    this.interleaved = new Float32Array(BLOCK_SAMPLES * (output?.channelCount ?? 0))
    // The output starts full, of silence.
    if (output) this.queue.add(null, output.bufferSamples)
  }

  /** How often sound has been lost since the devices settled. */
  get lossCount(): number {
    return this.losses
  }

  /** Does all that can be done without waiting. */
  turn(nowMs: number): void {
    const { input, output, queue, keeper } = this
    input?.read(queue)
    let room = output ? output.room() : Infinity
    if (output) this.keepDelay(output, input ? queue.count - room - this.reserveSamples : 0, nowMs)
    for (; room >= BLOCK_SAMPLES && (!input || queue.count >= keeper.nextBlockSamples); room -= BLOCK_SAMPLES) {
      if (input) queue.take(keeper.nextBlockSamples)
      keeper.countBlock()
      this.processor.process(queue.block, this.outputs)
      output?.write(this.route())
    }
  }

  private keepDelay(output: DuplexOutput, surplus: number, nowMs: number): void {
    const { bufferSamples, underrunCount } = output
    const { hasSettled } = this.keeper
    const excess = this.keeper.watch(surplus, bufferSamples + 2 * (this.input?.periodSamples ?? 0), nowMs)
    if (excess > 0) this.queue.drop(excess)
    else if (excess < 0) this.queue.add(null, -excess)
    if (hasSettled && (excess !== 0 || underrunCount > this.underrunCount)) this.losses++
    this.underrunCount = underrunCount
    this.hasStalled ||= Math.abs(excess) > bufferSamples
    if (!this.hasStalled || !this.keeper.isAligned || !output.recount) return
    // The stall is over. A recount moves the delay a little, so the keeper aligns once more.
    this.hasStalled = false
    output.recount()
    this.keeper.isAligned = false
  }

  private route(): Float32Array {
    const { sound, click } = this.routing
    const sides = this.outputs[0]
    this.interleaved.fill(0)
    if (sound.length === 1) for (let side = 0; side < 2; side++) this.mix(sides[side], sound[0], 0.5)
    else for (let place = 0; place < sound.length; place++) this.mix(sides[place % 2], sound[place], 1)
    for (let place = 0; place < click.length; place++) this.mix(this.outputs[1][0], click[place], 1)
    return this.interleaved
  }

  private mix(samples: Float32Array, channel: number, gain: number): void {
    const { interleaved } = this
    const stride = interleaved.length / BLOCK_SAMPLES
    for (let n = 0; n < BLOCK_SAMPLES; n++) interleaved[n * stride + channel - 1] += gain * samples[n]
  }
}
