// Moves a backing vocal's timbre toward the lead's, wherever both are singing a pitch.
import { clamp, mix, share, smoothing } from '../dsp/math.js'
import { UserError } from '../errors.js'
import { ENVELOPE_POINTS, ENVELOPE_TOP_HZ, createEnvelope, pointHz } from '../envelope/envelope.js'
import { FormantShift, shiftWeight } from '../envelope/formant-shift.js'
import { LsfInterpolator } from '../envelope/lsf-interpolator.js'
import { FRAME_SECONDS } from './pitch/track.js'
import { type Report, SILENTLY } from './progress.js'
import type { Rendering } from './rendering.js'
import type { BlendSettings } from './settings.js'
import { PeakEnvelope } from './spectrum/peak-envelope.js'
import { type Take, requireVoice } from './take.js'
import { type Fade, type Gains, type Reshaping, reshape } from './voice/reshape.js'
import { JOINT_COUNT, VOICE_POINTS, VoiceModel, drawSegments } from './voice/voice-model.js'

/** Enough to carry a formant anywhere. More would only lift the noise of the recording. */
const MOST_GAIN_DB = 30
/** Above the formants, a larger gap tells of the microphones or the codecs rather than of the singers. */
const MOST_TOP_GAIN_DB = 12
/** How far the residual may move against the harmonics. */
const MOST_RESIDUAL_DB = 12
/** Breathiness changes slowly; a quick change in the residual is a slide between notes that leaked into it. */
const RESIDUAL_PACE = smoothing(FRAME_SECONDS, 0.15)

export function blend(backing: Take, lead: Take, settings: BlendSettings, report: Report = SILENTLY): Rendering {
  const { sampleRateHz, channels } = backing
  if (settings.amount === 0) return { sampleRateHz, channelCount: channels.length, blocks: [channels] }
  requireVoice(backing)
  requireVoice(lead)
  const changed = backing.voiced.map((voiced, frame) => voiced & (lead.voiced[frame] ?? 0))
  if (!changed.includes(1)) {
    const names = `${backing.name} and ${lead.name}`
    throw new UserError(`${names} never sing at the same time. Export both from the same starting point.`)
  }
  const model = new VoiceModel(backing)
  return reshape(model, new Blending(model, new VoiceModel(lead), changed, settings), report)
}

class Blending implements Reshaping {
  readonly fade: Fade
  private readonly amount: number
  private readonly interpolator: LsfInterpolator
  private readonly shift = new FormantShift(FRAME_SECONDS)
  private readonly backingAtLeadPitch = new PeakEnvelope(VOICE_POINTS)
  private readonly targetDb = createEnvelope(VOICE_POINTS)
  private readonly residualGapDb = new Float32Array(JOINT_COUNT)
  /** 1 in the band that both recordings hold, and falling to 0 before either's ends. */
  private readonly sharedBand: Float32Array

  constructor(
    private readonly backing: VoiceModel,
    private readonly lead: VoiceModel,
    readonly changed: Uint8Array,
    settings: BlendSettings,
  ) {
    this.fade = { seconds: settings.fadeMs / 1000, curve: settings.fadeCurve }
    this.amount = settings.amount
    this.interpolator = new LsfInterpolator(settings.lsfOrder)
    const topHz = Math.min(pointHz(VOICE_POINTS - 1), 0.46 * backing.take.sampleRateHz, 0.46 * lead.take.sampleRateHz)
    this.sharedBand = this.targetDb.map((_, point) => share(pointHz(point), topHz, 0.85 * topHz))
  }

  findGains(frame: number, { harmonicDb, residualDb }: Gains): void {
    const { amount, sharedBand, targetDb, shift, residualGapDb } = this, own = this.backing.harmonics
    this.lead.measure(frame)
    this.findTarget()
    if (!this.changed[frame - 1]) shift.reset()
    shift.renew(this.interpolator, own.envelopeDb, targetDb, this.amount)
    for (let point = 0; point < VOICE_POINTS; point++) {
      const shiftDb = point < ENVELOPE_POINTS ? shiftWeight(amount) * shift.shiftDb[point] : 0
      harmonicDb[point] = amount * (targetDb[point] - own.envelopeDb[point]) + sharedBand[point] * shiftDb
    }

    for (let joint = 0; joint < JOINT_COUNT; joint++) {
      const gapDb = this.lead.residualDb[joint] - this.backing.residualDb[joint]
      residualGapDb[joint] += RESIDUAL_PACE * (clamp(gapDb, -MOST_RESIDUAL_DB, MOST_RESIDUAL_DB) - residualGapDb[joint])
    }
    drawSegments(residualGapDb, residualDb)
    const levelDb = own.powerDb(ENVELOPE_TOP_HZ) - own.powerDb(ENVELOPE_TOP_HZ, harmonicDb)
    for (let point = 0; point < VOICE_POINTS; point++) {
      harmonicDb[point] += levelDb
      residualDb[point] = harmonicDb[point] + amount * sharedBand[point] * residualDb[point]
    }
  }

  /**
   * The lead's envelope at the backing's level. A lead that sings higher shows its formants less sharply, and nothing
   * below its fundamental. So it is compared with the backing as that would show at the lead's pitch, and the backing
   * keeps the detail that only its own closer harmonics reveal.
   */
  private findTarget(): void {
    const { targetDb, sharedBand, backingAtLeadPitch } = this, own = this.backing.harmonics, lead = this.lead.harmonics
    const isLower = own.pitchHz < lead.pitchHz
    if (isLower) backingAtLeadPitch.sample(own.envelopeDb, lead.pitchHz)
    const comparedDb = isLower ? backingAtLeadPitch.envelopeDb : own.envelopeDb
    const levelDb = own.powerDb(ENVELOPE_TOP_HZ) - lead.powerDb(ENVELOPE_TOP_HZ)
    for (let point = 0; point < VOICE_POINTS; point++) {
      const mostDb = mix(MOST_GAIN_DB, MOST_TOP_GAIN_DB, share(point, ENVELOPE_POINTS / 2, ENVELOPE_POINTS))
      const gapDb = clamp(lead.envelopeDb[point] + levelDb - comparedDb[point], -mostDb, mostDb)
      targetDb[point] = own.envelopeDb[point] + sharedBand[point] * gapDb
    }
  }
}
