// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { smoothing } from '../dsp/math.js'
import { crossfade } from '../wasm/vectors.js'
import type { VoiceFrame } from '../voice/frame.js'
import { type Envelope, type EnvelopeSpline, createEnvelope } from './envelope.js'

/** Takes the jitter out of the measured harmonics, and still follows a "w" into its vowel. */
const FOLLOW_SECONDS = 0.015
/** A measurement is weighed against those of about this long, so a voice that stays rough is still followed. */
const MEMORY_SECONDS = 0.1
/** A measurement's weight is its periodicity to this power: at 0.9, as a hiss sets in, a fifth of a clear vowel's. */
const WEIGHT_POWER = 16
/** Even a measurement that has nothing to be weighed against goes only this much of the way in one step. */
const FASTEST_PACE = 0.5
/** The analyser renews the harmonics every 11 ms of singing. Older ones are those of the last note's dying end. */
const STALE_SECONDS = 0.014

/**
 * The envelope of the vowel that is being sung. It keeps the last clear vowel through a consonant or a rest, whose hiss
 * would otherwise brighten the end of a note and the start of the next.
 */
export class VoiceEnvelope {
  readonly levelsDb: Envelope = createEnvelope()
  /** Rises from 0 to 1 once the voice's harmonics are first known, which is a little after the first note starts. */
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

  measure(voice: VoiceFrame): void {
    const isFresh = voice.harmonicCount > 0 && voice.knownAtSeconds - voice.harmonicsAtSeconds < STALE_SECONDS
    this.weight = isFresh && voice.promptPitchHz > 0 ? voice.periodicity ** WEIGHT_POWER : 0
    if (this.weight === 0) return
    this.spline.draw(voice.harmonicsDb, voice.harmonicCount, voice.harmonicsPitchHz, this.measuredDb)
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
