import { clamp } from '../../../../dsp/math.js'
import { BLOCK_SAMPLES } from '../../../../stage/audio/records.js'

/** Many periods of any device. Two of these put the delay right. */
const WINDOW_MS = 250
/** On one clock the mean strays by less than this, so no sample is touched. */
const TOLERANCE_SAMPLES = BLOCK_SAMPLES / 2
/** An error of nearly a block is no drift but a lost period, and is mended at one stroke. */
const JUMP_SAMPLES = 0.85 * BLOCK_SAMPLES
/** A sample in 1024 is under two cents, and several times what any two clocks differ by. */
const BLOCKS_PER_SLIP = 8

/**
 * Holds the delay from input to output steady. It watches the surplus: the input that is waiting, less the output's
 * room. That swings with each period, and its mean is 0 when the delay is just the output's buffer.
 */
export class DelayKeeper {
  /** Whether the devices have both been running steadily at some time. */
  hasSettled = false
  /** False at first, and after a jump that had only an instant's surplus to go by. Clear it to align afresh. */
  isAligned = false
  private lastMs = NaN
  private lastSurplus = 0
  private windowMs = 0
  private area = 0
  private earlierMean = NaN
  private slipsDue = 0
  private blocksSinceSlip = 0

  /** @param doubtSamples How far out the output's room may be, for seconds on end. */
  constructor(private readonly doubtSamples: number) {}

  /**
   * Call it whenever the devices have news. Returns how much input to drop now or, if negative, silence to add.
   * @param swingSamples The most that the surplus can stray at any instant, with no sound lost.
   */
  watch(surplus: number, swingSamples: number, nowMs: number): number {
    const elapsedMs = nowMs - this.lastMs || 0
    this.area += this.lastSurplus * elapsedMs
    this.windowMs += elapsedMs
    this.lastMs = nowMs
    this.lastSurplus = surplus
    if (Math.abs(surplus) > swingSamples) {
      this.isAligned = false
      return this.jump(surplus)
    }
    if (this.windowMs < WINDOW_MS) return 0

    const [mean, earlierMean] = [this.area / this.windowMs, this.earlierMean]
    this.earlierMean = mean
    this.area = this.windowMs = 0
    if (Number.isNaN(earlierMean)) return 0
    if (!this.isAligned) {
      this.isAligned = Math.abs(mean - earlierMean) < TOLERANCE_SAMPLES
      this.hasSettled ||= this.isAligned
      return this.isAligned && Math.abs(mean) > TOLERANCE_SAMPLES / 2 ? this.jump(Math.round(mean)) : 0
    }
    // A hiccup spoils one window, so only what two agree on is an error.
    const error = clamp(0, Math.min(mean, earlierMean), Math.max(mean, earlierMean))
    const tolerance = TOLERANCE_SAMPLES + this.doubtSamples
    if (Math.abs(error) > JUMP_SAMPLES + this.doubtSamples) return this.jump(Math.round(error))
    this.slipsDue = Math.round(error - clamp(error, -tolerance, tolerance))
    return 0
  }

  /** How much input the next block is to use up: a sample more or fewer now and then, if two clocks drift apart. */
  get nextBlockSamples(): number {
    return BLOCK_SAMPLES + (this.blocksSinceSlip >= BLOCKS_PER_SLIP ? Math.sign(this.slipsDue) : 0)
  }

  countBlock(): void {
    const slip = this.nextBlockSamples - BLOCK_SAMPLES
    this.slipsDue -= slip
    this.blocksSinceSlip = slip === 0 ? Math.min(this.blocksSinceSlip + 1, BLOCKS_PER_SLIP) : 1
  }

  private jump(samples: number): number {
    this.lastSurplus -= samples
    this.area = this.windowMs = this.slipsDue = 0
    this.earlierMean = NaN
    return samples
  }
}
