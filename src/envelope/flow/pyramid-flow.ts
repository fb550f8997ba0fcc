// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { FlowKernel } from '../../wasm/generated/flow.js'
import { ENVELOPE_POINTS, type Envelope } from '../envelope.js'
import type { Flow } from '../warp.js'
import type { FlowEstimator } from './flow-interpolator.js'

/** One level is the direct estimate, which follows a move of about half a formant's width. */
export const DIRECT_LEVELS = 1
/**
 * The coarsest of three has a point every 250 Hz. A fourth would blur the formants away, and follow the tilt instead.
 */
const COARSE_TO_FINE_LEVELS = 3
const STEPS_PER_COARSE_LEVEL = 3
/** Where the slope bends by less than this, in dB a point squared, nothing can be seen to move, and the flow stays. */
const LEAST_BEND = 1
/**
 * Trusts a point less where the envelopes differ more than a small move explains, which keeps each step within a point.
 */
const MISMATCH_DAMPING = 0.25

/**
 * The slopes of two envelopes, and the flow between them, at one resolution. Each array has two spare points at each
 * end.
 */
class Level {
  readonly fromSlope: Float32Array
  readonly toSlope: Float32Array
  readonly flow: Float32Array
  private readonly kernel: FlowKernel
  private readonly warped: Float32Array
  private readonly weights: Float32Array
  private readonly votes: Float32Array

  constructor(readonly points: Int) {
    const kernel = new FlowKernel(4 * 6 * (points + 4))
    this.kernel = kernel
    this.fromSlope = kernel.floats(points + 4)
    this.toSlope = kernel.floats(points + 4)
    this.flow = kernel.floats(points + 4)
    this.warped = kernel.floats(points + 4)
    this.weights = kernel.floats(points + 4)
    this.votes = kernel.floats(points + 4)
  }

  /** One Lucas-Kanade step: the move that best explains, over five points, what still differs after the flow so far. */
  refine(isForward: boolean): void {
    const { flow, warped, weights, votes, points } = this
    const still = isForward ? this.fromSlope : this.toSlope, moving = isForward ? this.toSlope : this.fromSlope
    this.kernel.refine(
      still.byteOffset, moving.byteOffset, flow.byteOffset, warped.byteOffset, weights.byteOffset, votes.byteOffset,
      points, LEAST_BEND * LEAST_BEND, MISMATCH_DAMPING,
    )
  }
}

function extend(curve: Float32Array): void {
  const end = curve.length - 2
  curve.fill(curve[2], 0, 2)
  curve.fill(curve[end - 1], end)
}

/**
 * The derivative of the log magnitude, in which the gain of neither sound appears, at half the envelope's resolution.
 */
function differentiate(envelope: Envelope, slope: Float32Array): void {
  for (let point = 0; point < ENVELOPE_POINTS; point += 2) {
    const below = envelope[Math.max(0, point - 1)], above = envelope[Math.min(ENVELOPE_POINTS - 1, point + 2)]
    slope[2 + (point >> 1)] = 0.5 * (above + envelope[point + 1] - envelope[point] - below)
  }
  extend(slope)
}

/** One step up a Gaussian pyramid. The slope stays in dB a point, so it doubles. */
function reduce(fine: Float32Array, coarse: Float32Array): void {
  for (let i = 2, at = 2; i < coarse.length - 2; i++, at += 2) {
    coarse[i] = (fine[at - 2] + fine[at + 3] + 5 * (fine[at - 1] + fine[at + 2]) + 10 * (fine[at] + fine[at + 1])) / 16
  }
  extend(coarse)
}

/** A flow at twice the resolution, and so twice as many points long, written from `first` on. */
function expand(coarse: Float32Array, fine: Float32Array, first: Int): void {
  for (let i = 2, at = first; i < coarse.length - 2; i++, at += 2) {
    fine[at] = 1.5 * coarse[i] + 0.5 * coarse[i - 1]
    fine[at + 1] = 1.5 * coarse[i] + 0.5 * coarse[i + 1]
  }
}

/** Estimates flow from the two envelopes alone: first between blurred copies, where a large move is a small one. */
export class PyramidFlow implements FlowEstimator {
  /** The finest first. */
  private readonly levels: Level[] = []

  constructor(levelCount: Int = COARSE_TO_FINE_LEVELS) {
    for (let level = 1; level <= levelCount; level++) this.levels.push(new Level(ENVELOPE_POINTS >> level))
  }

  estimate(from: Envelope, to: Envelope, forward: Flow, backward: Flow): void {
    const { levels } = this
    differentiate(from, levels[0].fromSlope)
    differentiate(to, levels[0].toSlope)
    for (let level = 1; level < levels.length; level++) {
      reduce(levels[level - 1].fromSlope, levels[level].fromSlope)
      reduce(levels[level - 1].toSlope, levels[level].toSlope)
    }
    this.descend(true, forward)
    this.descend(false, backward)
  }

  private descend(isForward: boolean, flow: Flow): void {
    const { levels } = this
    levels[levels.length - 1].flow.fill(0)
    for (let level = levels.length - 1; level > 0; level--) {
      for (let step = 0; step < STEPS_PER_COARSE_LEVEL; step++) levels[level].refine(isForward)
      expand(levels[level].flow, levels[level - 1].flow, 2)
    }
    levels[0].refine(isForward)
    expand(levels[0].flow, flow, 0)
  }
}
