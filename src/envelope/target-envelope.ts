// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { smoothing } from '../dsp/math.js'
import { crossfade } from '../wasm/vectors.js'
import type { Int } from '../wasm/int.js'
import { type Envelope, type EnvelopeSpline, createEnvelope } from './envelope.js'

/** Takes the jitter out of the measured harmonics, and still follows a "w" into its vowel. */
const FOLLOW_SECONDS = 0.015
/** A measurement is weighed against those of about this long, so a voice that stays rough is still followed. */
const MEMORY_SECONDS = 0.1
/** Even a measurement that has nothing to be weighed against goes only this much of the way in one step. */
const FASTEST_PACE = 0.5

/** A measurement of the timbre that a morph moves toward: a voice's, or another instrument's. */
export class Timbre {
  /** The peak levels of the first `count` harmonics of `pitchHz`. */
  levelsDb: Float32Array = new Float32Array(0)
  count: Int = 0
  pitchHz = 0
  /** How far the measurement can be trusted, from 0 (there is none) to 1. */
  weight = 0
}

/**
 * The envelope that a morph moves toward. It keeps the last clear vowel through a consonant or a rest, whose hiss would
 * otherwise brighten the end of a note and the start of the next.
 */
export class TargetEnvelope {
  readonly levelsDb: Envelope = createEnvelope()
  /** Rises from 0 to 1 once the target's harmonics are first known, which is a little after the first note starts. */
  presence = 0
  private readonly measuredDb: Envelope = createEnvelope()
  private readonly pace: number
  private readonly memoryPace: number
  private weight = 0
  private usualWeight = 0

  /** @param stepSeconds The time between calls of `follow`. */
  constructor(private readonly spline: EnvelopeSpline, stepSeconds: number) {
    this.pace = smoothing(stepSeconds, FOLLOW_SECONDS)
    this.memoryPace = smoothing(stepSeconds, MEMORY_SECONDS)
  }

  /** A new note has a new vowel, which is to take over as fast as it can. */
  restart(): void {
    this.weight = 0
    this.usualWeight = 0
  }

  measure(timbre: Timbre): void {
    this.weight = timbre.weight
    if (this.weight === 0) return
    this.spline.draw(timbre.levelsDb, timbre.count, timbre.pitchHz, this.measuredDb)
    if (this.presence === 0) this.levelsDb.set(this.measuredDb)
  }

  /** Takes a step toward what was last measured. */
  follow(): void {
    const { levelsDb, weight, pace } = this
    if (weight > 0 || this.presence > 0) this.presence += pace * (1 - this.presence)
    this.usualWeight += this.memoryPace * (weight - this.usualWeight)
    if (weight === 0) return
    crossfade(levelsDb, this.measuredDb, Math.min(FASTEST_PACE, (pace * weight) / this.usualWeight), levelsDb)
  }
}
