// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp, smoothing } from '../dsp/math.js'
import type { Int } from '../wasm/int.js'

/** Hides the pitch's jitter, and takes little from a swing at 7 Hz. */
const JITTER_SECONDS = 0.008
/** The pitch has turned once it has come back this far from its furthest point. */
const TURN_SEMITONES = 0.07
/** Half a cycle of a vibrato between 9 and 3.6 Hz. */
const SHORTEST_SWING_SECONDS = 0.055
const LONGEST_SWING_SECONDS = 0.14
/** From crest to trough. Less is a steady voice's wavering, and more is a melody. */
const LEAST_SWING_SEMITONES = 0.2
const MOST_SWING_SEMITONES = 2.9
/** Each swing of a vibrato is within this factor of the last. */
const SWING_RATIO = 1.8
/** A whole cycle: any sag and its correction makes one swing. */
const LEAST_SWINGS = 2
const FADE_SECONDS = 0.05

/** Tells a regular vibrato from any other movement of a pitch, by its turning points, as it goes. */
export class Vibrato {
  /** The pitch about which it swings, while `isPresent`. */
  centre = 0
  private depthSemitones = 1
  private presence = 0
  private swings: Int = 0
  private pitch = 0
  /** 1 while the pitch rises, and -1 while it falls. */
  private direction = 1
  private furthest = 0
  private sinceFurthestSeconds = 0
  private lastTurn = 0
  private sinceTurnSeconds = 0
  private readonly jitterStep: number
  private readonly fadeStep: number

  constructor(private readonly hopSeconds: number) {
    this.jitterStep = smoothing(hopSeconds, JITTER_SECONDS)
    this.fadeStep = smoothing(hopSeconds, FADE_SECONDS)
  }

  get isPresent(): boolean {
    return this.swings >= LEAST_SWINGS
  }

  reset(pitch: number): void {
    this.pitch = this.furthest = this.lastTurn = this.centre = pitch
    this.presence = this.sinceFurthestSeconds = this.sinceTurnSeconds = 0
    this.swings = 0
  }

  process(pitch: number): void {
    this.pitch += this.jitterStep * (pitch - this.pitch)
    this.sinceTurnSeconds += this.hopSeconds
    this.sinceFurthestSeconds += this.hopSeconds
    const beyondSemitones = this.direction * (this.pitch - this.furthest)
    if (beyondSemitones > 0) {
      this.furthest = this.pitch
      this.sinceFurthestSeconds = 0
    } else if (beyondSemitones < -TURN_SEMITONES) {
      this.turn()
    }
    const hasLeft = Math.abs(this.pitch - this.centre) > SWING_RATIO * this.depthSemitones + LEAST_SWING_SEMITONES
    if (hasLeft || this.sinceTurnSeconds > LONGEST_SWING_SECONDS + SHORTEST_SWING_SECONDS) this.swings = 0
    this.presence += this.fadeStep * ((this.isPresent ? 1 : 0) - this.presence)
  }

  /** The vibrato alone, made no deeper than `mostSemitones` either way. */
  swingWithin(mostSemitones: number): number {
    const swing = clamp((this.pitch - this.centre) / this.depthSemitones, -1, 1)
    return this.presence * swing * Math.min(this.depthSemitones, mostSemitones)
  }

  private turn(): void {
    const seconds = this.sinceTurnSeconds - this.sinceFurthestSeconds
    const semitones = Math.abs(this.furthest - this.lastTurn)
    const ratio = semitones / (2 * this.depthSemitones)
    const isInTime = seconds > SHORTEST_SWING_SECONDS && seconds < LONGEST_SWING_SECONDS
    const isSwing = isInTime && semitones > LEAST_SWING_SEMITONES && semitones < MOST_SWING_SEMITONES
    const isEven = ratio < SWING_RATIO && ratio > 1 / SWING_RATIO
    this.swings = !isSwing ? 0 : isEven ? Math.min(LEAST_SWINGS, this.swings + 1) : 1
    if (isSwing) {
      this.centre = (this.furthest + this.lastTurn) / 2
      this.depthSemitones = semitones / 2
    }
    this.lastTurn = this.furthest
    this.sinceTurnSeconds = this.sinceFurthestSeconds
    this.furthest = this.pitch
    this.sinceFurthestSeconds = 0
    this.direction = -this.direction
  }
}
