// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { addConstant, addStretched, crossfade } from '../wasm/vectors.js'
import { HarmonicsKernel } from '../wasm/generated/harmonics.js'
import { MAX_HARMONICS } from '../instrument/template.js'
import {
  ENVELOPE_POINTS, ENVELOPE_STEP_HZ, type Envelope, EnvelopeSpline, blur, createEnvelope,
} from '../envelope/envelope.js'
import { FlowInterpolator } from '../envelope/flow/flow-interpolator.js'
import { PyramidFlow } from '../envelope/flow/pyramid-flow.js'
import { FormantShift, shiftWeight } from '../envelope/formant-shift.js'
import { type Interpolator, LinearInterpolator } from '../envelope/interpolator.js'
import { LsfInterpolator } from '../envelope/lsf-interpolator.js'
import { TargetEnvelope, type Timbre } from '../envelope/target-envelope.js'

/** The time between calls of `study` that the smoothing assumes. */
const CALL_SECONDS = 0.005
/** `study` draws the envelopes and matches their formants by turns, which evens out the work. */
const CALLS_PER_MATCH = 2
/**
 * Below this pitch the harmonics trace a string's comb as well as its resonances. The comb is blurred out, and stays
 * put.
 */
const COMB_PITCH_HZ = 100
const COMB_PASSES = 6
/** Above its band, the target's envelope goes on falling by about 12 dB an octave. */
const TOP_FALL_DB_PER_POINT = 0.05

/** The morph slider: moves the levels of an instrument's harmonics toward another sound's envelope. */
export class TimbreMorph {
  /** In the order of `MORPH_METHODS`. */
  private readonly interpolators: Interpolator[] = [
    new LinearInterpolator(), new LsfInterpolator(), new FlowInterpolator(new PyramidFlow()),
  ]
  private readonly spline = new EnvelopeSpline(MAX_HARMONICS)
  private readonly shift = new FormantShift(CALLS_PER_MATCH * CALL_SECONDS)
  private readonly kernel = new HarmonicsKernel(4 * MAX_HARMONICS)
  private readonly summedDb: Float32Array = this.kernel.floats(MAX_HARMONICS)
  private readonly targetDb = new Float32Array(MAX_HARMONICS)
  private readonly instrumentDb: Envelope = createEnvelope()
  private readonly target = new TargetEnvelope(this.spline, CALL_SECONDS)
  private isMatchDue = false
  // What `process` was last given.
  private readonly givenDb = new Float32Array(MAX_HARMONICS)
  private givenCount: Int = 0
  private pitchHz = 0
  private amount = 0

  /** Call it as a note starts. */
  restart(): void {
    this.target.restart()
    this.isMatchDue = false
  }

  /**
   * Changes the first `count` of `levelsDb`, the harmonics of `pitchHz`, and keeps their total power. It may raise any
   * of them, so fade out those near Nyquist afterwards.
   */
  process(levelsDb: Float32Array, count: Int, pitchHz: number, amount: number): void {
    this.givenDb.set(levelsDb)
    this.givenCount = count
    this.pitchHz = pitchHz
    this.amount = amount
    const presentAmount = amount * this.target.presence
    if (count > 0 && presentAmount > 0) this.moveHarmonics(levelsDb, count, pitchHz, presentAmount)
  }

  /**
   * Follows the target. Call it about every 5 ms, in other hops than `process`, so that no hop bears the cost of both.
   * @param method A place in `MORPH_METHODS`.
   */
  study(timbre: Timbre, method: Int): void {
    if (this.givenCount === 0) return
    const { target, isMatchDue } = this
    this.isMatchDue = !isMatchDue
    if (!isMatchDue) {
      this.drawInstrument()
      target.measure(timbre)
    }
    target.follow()
    if (!isMatchDue || target.presence === 0) return
    this.shift.renew(this.interpolators[method], this.instrumentDb, target.levelsDb, this.amount * target.presence)
  }

  private drawInstrument(): void {
    this.spline.draw(this.givenDb, this.givenCount, this.pitchHz, this.instrumentDb)
    const combShare = 1 - this.pitchHz / COMB_PITCH_HZ
    if (combShare > 0) blur(this.instrumentDb, Math.ceil(COMB_PASSES * combShare) | 0)
  }

  private moveHarmonics(levelsDb: Float32Array, count: Int, pitchHz: number, amount: number): void {
    const { targetDb } = this
    const stride = pitchHz / ENVELOPE_STEP_HZ, start = stride - 0.5, last = ENVELOPE_POINTS - 1
    const power = this.powerOf(levelsDb, count)
    targetDb.fill(0)
    addStretched(this.target.levelsDb, ENVELOPE_POINTS, start, stride, 1, targetDb, count)
    for (let k = count - 1; k >= 0 && start + k * stride > last; k--) {
      targetDb[k] -= TOP_FALL_DB_PER_POINT * (start + k * stride - last)
    }
    crossfade(levelsDb, targetDb, amount, levelsDb)
    addStretched(this.shift.shiftDb, ENVELOPE_POINTS, start, stride, shiftWeight(amount), levelsDb, count)
    addConstant(10 * Math.log10(power / this.powerOf(levelsDb, count)), levelsDb, count)
  }

  private powerOf(levelsDb: Float32Array, count: Int): number {
    this.summedDb.set(levelsDb)
    return this.kernel.totalPower(this.summedDb.byteOffset, count)
  }
}
