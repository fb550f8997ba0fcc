import { DecibelArray } from '../dsp/decibels.js'
import type { Int } from '../dsp/int.js'
import { smoothing } from '../dsp/math.js'
import { MAX_HARMONICS } from '../instrument/template.js'
import type { VoiceFrame } from '../voice/frame.js'
import { ENVELOPE_POINTS, ENVELOPE_STEP_HZ, type Envelope, EnvelopeSpline, blur, createEnvelope } from './envelope.js'
import { FlowInterpolator } from './flow/flow-interpolator.js'
import { PyramidFlow } from './flow/pyramid-flow.js'
import { FormantShift, shiftWeight } from './formant-shift.js'
import { type Interpolator, LinearInterpolator } from './interpolator.js'
import { LsfInterpolator } from './lsf-interpolator.js'

/** The time between calls that the smoothing assumes. */
const CALL_SECONDS = 0.005
/** Takes the jitter out of the measured harmonics, and still follows a "w" into its vowel. */
const VOICE_PACE = smoothing(CALL_SECONDS, 0.015)
/** Formants are matched on every second call, and the envelopes are drawn on the others, which evens out the work. */
const CALLS_PER_MATCH = 2
/**
 * Below this pitch the harmonics trace a string's comb as well as its resonances. The comb is blurred out, and stays
 * put.
 */
const COMB_PITCH_HZ = 100
const COMB_PASSES = 6
/** Above the voice's band, its envelope goes on falling by about 12 dB an octave. */
const TOP_FALL_DB_PER_POINT = 0.05

/** The morph slider: moves the levels of an instrument's harmonics toward the envelope of the voice. */
export class TimbreMorph {
  /** In the order of `MORPH_METHODS`. */
  private readonly interpolators: Interpolator[] = [
    new LinearInterpolator(), new LsfInterpolator(), new FlowInterpolator(new PyramidFlow()),
  ]
  private readonly spline = new EnvelopeSpline(MAX_HARMONICS)
  private readonly shift = new FormantShift(CALLS_PER_MATCH * CALL_SECONDS)
  private readonly powers = new DecibelArray(2 * MAX_HARMONICS)
  private readonly instrumentDb: Envelope = createEnvelope()
  private readonly measuredDb: Envelope = createEnvelope()
  private readonly voiceDb: Envelope = createEnvelope()
  /** Rises from 0 to 1 once the voice's harmonics are first known, which is a little after the first note starts. */
  private presence = 0
  private callsToMatch: Int = 0

  /**
   * Changes the first `count` of `levelsDb`, the harmonics of `pitchHz`, and keeps their total power. It may raise any
   * of them, so fade out those near Nyquist afterwards. Call it about every 5 ms.
   * @param method A place in `MORPH_METHODS`.
   */
  process(levelsDb: Float32Array, count: Int, pitchHz: number, voice: VoiceFrame, amount: number, method: Int): void {
    if (count === 0 || (this.presence === 0 && voice.harmonicCount === 0)) return
    const isMatching = this.callsToMatch === 0
    this.callsToMatch = (this.callsToMatch + 1) % CALLS_PER_MATCH
    if (!isMatching || this.presence === 0) this.drawEnvelopes(levelsDb, count, pitchHz, voice)
    const { voiceDb, measuredDb } = this
    for (let point = 0; point < ENVELOPE_POINTS; point++) {
      voiceDb[point] += VOICE_PACE * (measuredDb[point] - voiceDb[point])
    }
    this.presence += VOICE_PACE * (1 - this.presence)
    if (isMatching) this.shift.renew(this.interpolators[method], this.instrumentDb, voiceDb, amount * this.presence)
    if (amount > 0) this.moveHarmonics(levelsDb, count, pitchHz, amount * this.presence)
  }

  private drawEnvelopes(levelsDb: Float32Array, count: Int, pitchHz: number, voice: VoiceFrame): void {
    const { spline, instrumentDb, measuredDb } = this
    spline.draw(levelsDb, count, pitchHz, instrumentDb)
    const combShare = 1 - pitchHz / COMB_PITCH_HZ
    if (combShare > 0) blur(instrumentDb, Math.ceil(COMB_PASSES * combShare) | 0)
    if (voice.harmonicCount === 0) return
    spline.draw(voice.harmonicsDb, voice.harmonicCount, voice.harmonicsPitchHz, measuredDb)
    if (this.presence === 0) this.voiceDb.set(measuredDb)
  }

  private moveHarmonics(levelsDb: Float32Array, count: Int, pitchHz: number, amount: number): void {
    const { voiceDb } = this, { shiftDb } = this.shift, { values } = this.powers
    const weight = shiftWeight(amount), pointsPerHarmonic = pitchHz / ENVELOPE_STEP_HZ, last = ENVELOPE_POINTS - 1
    for (let k = 0; k < count; k++) {
      const place = (k + 1) * pointsPerHarmonic - 0.5, isAbove = place >= last
      const point = isAbove ? last - 1 : place | 0, part = isAbove ? 1 : place - point
      const fallDb = isAbove ? TOP_FALL_DB_PER_POINT * (place - last) : 0
      const targetDb = voiceDb[point] + part * (voiceDb[point + 1] - voiceDb[point]) - fallDb
      const shiftedDb = shiftDb[point] + part * (shiftDb[point + 1] - shiftDb[point])
      values[k] = levelsDb[k]
      levelsDb[k] += amount * (targetDb - levelsDb[k]) + weight * shiftedDb
      values[count + k] = levelsDb[k]
    }
    this.powers.toPower(2 * count)
    let before = 0, after = 0
    for (let k = 0; k < count; k++) {
      before += values[k]
      after += values[count + k]
    }
    const gainDb = 10 * Math.log10(before / after)
    for (let k = 0; k < count; k++) levelsDb[k] += gainDb
  }
}
