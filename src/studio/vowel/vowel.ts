// One singer's timbre on another's vowel: the low band is filtered until its envelope is the vowel's.
import { clamp } from '../../dsp/math.js'
import { ENVELOPE_STEP_HZ, type Envelope, createEnvelope, levelAt, pointHz } from '../../envelope/envelope.js'
import { FRAME_SECONDS, pitchQuantile } from '../pitch/track.js'
import { type Report, SILENTLY } from '../progress.js'
import type { Rendering } from '../rendering.js'
import { BinGains } from '../spectrum/bin-gains.js'
import { PeakEnvelope } from '../spectrum/peak-envelope.js'
import { type Take, requireVoice } from '../take.js'
import { type Gains, type Reshaping, reshape } from '../voice/reshape.js'
import { VOICE_POINTS, VoiceModel, drawSegments } from '../voice/voice-model.js'
import { FADE_HZ, chooseEdgeHz, lowBand } from './edge.js'
import { type SteadyVowel, vowelNear } from './steady-vowel.js'

/** The fitting ends when the peaks are this near their goal, or when a round gains less than a tenth. */
const CLOSE_ENOUGH_DB = 0.25
const LEAST_PROGRESS = 0.9
/** From "oo" to "ee" takes about 45 dB. Beyond this there is nothing in a recording but its noise. */
const MOST_GAIN_DB = 55
/**
 * The change reaches this many frames past each end of a note and fades there, so that none of the old vowel is heard.
 */
const MARGIN_FRAMES = 3

/** @param edgeHz Where the changed band ends. With null it is chosen to suit the voices. */
export function transformVowel(
  timbre: Take, vowel: Take, edgeHz: number | null, report: Report = SILENTLY,
): Rendering & { edgeHz: number } {
  requireVoice(timbre)
  requireVoice(vowel)
  const model = new VoiceModel(timbre), pitchHz = pitchQuantile(timbre, 0.5)
  const own = vowelNear(model, pitchHz), target = vowelNear(new VoiceModel(vowel), pitchHz)
  const sharedTopHz = 0.46 * Math.min(timbre.sampleRateHz, vowel.sampleRateHz) - FADE_HZ / 2
  const usedEdgeHz = Math.min(edgeHz ?? chooseEdgeHz(own, target), sharedTopHz)
  return { ...reshape(model, new VowelFitting(model, own, target, usedEdgeHz), report), edgeHz: usedEdgeHz }
}

class VowelFitting implements Reshaping {
  readonly changed: Uint8Array
  readonly fade = { seconds: MARGIN_FRAMES * FRAME_SECONDS, curve: 1 }
  private readonly band: Envelope
  private readonly goalDb: Envelope
  private readonly filtered: PeakEnvelope
  private readonly binGains = new BinGains()
  /** Lifting a weak band would lift its noise too, so the residual is held down to that of the vowel's own singer. */
  private readonly residualCutDb = createEnvelope(VOICE_POINTS)

  constructor(
    private readonly model: VoiceModel,
    own: SteadyVowel,
    private readonly target: SteadyVowel,
    private readonly edgeHz: number,
  ) {
    const { voiced } = model.take
    this.changed = voiced.map((_, frame) =>
      Number(voiced.subarray(Math.max(0, frame - MARGIN_FRAMES), frame + MARGIN_FRAMES + 1).includes(1)))
    const points = Math.ceil((edgeHz + FADE_HZ) / ENVELOPE_STEP_HZ)
    this.band = lowBand(edgeHz, points)
    this.goalDb = createEnvelope(points)
    this.filtered = new PeakEnvelope(points)
    drawSegments(own.residualDb.map((db, joint) => Math.min(0, target.residualDb[joint] - db)), this.residualCutDb)
  }

  findGains(_frame: number, { harmonicDb, residualDb }: Gains): void {
    const { band, residualCutDb } = this
    this.setGoal(harmonicDb)
    let gapDb = this.improve(harmonicDb), lastGapDb = Infinity
    while (gapDb > CLOSE_ENOUGH_DB && gapDb < LEAST_PROGRESS * lastGapDb) {
      lastGapDb = gapDb
      gapDb = this.improve(harmonicDb)
    }
    for (let point = 0; point < band.length; point++) {
      // A band that is not lifted keeps the singer's own breath.
      const cutDb = Math.max(residualCutDb[point], Math.min(0, -harmonicDb[point]))
      residualDb[point] = harmonicDb[point] + band[point] * cutDb
    }
  }

  /**
   * The vowel's envelope with the power of this frame's low band, and a first filter: the ratio of the two envelopes.
   */
  private setGoal(gainsDb: Envelope): void {
    const { band, goalDb, target, edgeHz } = this, own = this.model.harmonics
    // Below the fundamental of the vowel's singer nothing is known of it, so this singer's own shape goes on there.
    const lowestGainDb = levelAt(target.envelopeDb, target.pitchHz) - levelAt(own.envelopeDb, target.pitchHz)
    for (let point = 0; point < band.length; point++) {
      gainsDb[point] = pointHz(point) < target.pitchHz ? lowestGainDb : target.envelopeDb[point] - own.envelopeDb[point]
    }
    const levelDb = own.powerDb(edgeHz) - own.powerDb(edgeHz, gainsDb)
    for (let point = 0; point < band.length; point++) {
      gainsDb[point] = band[point] * clamp(gainsDb[point] + levelDb, -MOST_GAIN_DB, MOST_GAIN_DB)
      goalDb[point] = own.envelopeDb[point] + gainsDb[point]
    }
  }

  /**
   * One round: filters the frame, draws its envelope afresh, and corrects the filter by what is still missing. A peak
   * has width, so a steep filter does not move it by just the gain at its centre. Returns the RMS gap that it found.
   */
  private improve(gainsDb: Envelope): number {
    const { band, goalDb, filtered } = this, { density, split, harmonics } = this.model, { binHz } = split.harmonic
    const { pitchHz } = harmonics
    const binCount = Math.min(density.length, Math.ceil((band.length * ENVELOPE_STEP_HZ + 2 * pitchHz) / binHz))
    const spectrum = this.binGains.read(gainsDb, binHz, binCount, 1)
    for (let bin = 0; bin < binCount; bin++) spectrum[bin] *= density[bin]
    filtered.measure(spectrum, binHz, pitchHz)
    let squares = 0
    for (let point = 0; point < band.length; point++) {
      const gapDb = band[point] * (goalDb[point] - filtered.envelopeDb[point])
      gainsDb[point] += gapDb
      squares += gapDb * gapDb
    }
    return Math.sqrt(squares / band.length)
  }
}
