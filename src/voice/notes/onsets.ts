// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { share, smoothing } from '../../dsp/math.js'
import { SILENCE_DB } from '../../dsp/units.js'
import { NOMINAL_HOP_SECONDS, USUAL_SENSITIVITY, hopsIn } from '../constants.js'
import type { VoiceFrame } from '../frame.js'
import type { VoiceMeter } from '../level/meter.js'
import type { VoiceSetup } from '../setup.js'
import { PLAIN_STRENGTH, SyllableCues } from './cues.js'
import { LONGEST_HOLE_SECONDS, REST_SECONDS, SYLLABLE_SECONDS } from './spans.js'
import { FADE_DB_PER_SECOND, sonorityDb } from './sonority.js'

/** Live, the cues see this much of the new vowel: about as long as it takes to find its pitch. */
const LIVE_VOWEL_SECONDS = 0.016
/** The cues' strength that starts a syllable. Between two it must fall by half, or the voice must break. */
const ONSET_STRENGTH = 0.68
const SMOOTHING = smoothing(NOMINAL_HOP_SECONDS, 0.008)
/** Sharpness is the rise over this time, from the first value for 0 to the second for 1. */
const SHARPNESS_HOPS = hopsIn(0.02)
const SWELL_DB = 5
const STEP_DB = 30

/** Marks the frames in which syllables start, and says how deep each frame lies in a consonant. */
export class Onsets {
  private neededStrength = ONSET_STRENGTH
  private syllableSeconds = 0
  private silentSeconds = Infinity
  private isArmed = true
  private sonorityDb = SILENCE_DB
  private vowelDb = SILENCE_DB
  private readonly cues = new SyllableCues(NOMINAL_HOP_SECONDS, LIVE_VOWEL_SECONDS, 0)

  constructor(private readonly meter: VoiceMeter) {}

  configure({ sensitivity }: VoiceSetup): void {
    this.neededStrength = ONSET_STRENGTH * 2 ** (USUAL_SENSITIVITY - sensitivity)
  }

  process(frame: VoiceFrame): void {
    const { cues, neededStrength } = this
    const isVoiced = frame.promptPitchHz > 0
    cues.process(frame)
    this.sonorityDb += SMOOTHING * (sonorityDb(frame) - this.sonorityDb)
    if (isVoiced && cues.strength > PLAIN_STRENGTH) this.vowelDb = SILENCE_DB
    this.vowelDb = Math.max(this.sonorityDb, this.vowelDb - FADE_DB_PER_SECOND * NOMINAL_HOP_SECONDS)
    frame.dipDb = this.vowelDb - this.sonorityDb

    const wasBroken = this.silentSeconds > LONGEST_HOLE_SECONDS
    this.syllableSeconds += NOMINAL_HOP_SECONDS
    this.isArmed ||= wasBroken || (cues.strength < neededStrength / 2 && this.syllableSeconds > SYLLABLE_SECONDS)
    const isCued = this.isArmed && cues.strength > neededStrength
    frame.onset = isVoiced && (isCued || this.silentSeconds > REST_SECONDS)
    this.silentSeconds = isVoiced ? 0 : this.silentSeconds + NOMINAL_HOP_SECONDS
    if (!frame.onset) return
    this.isArmed = false
    this.syllableSeconds = 0
    const { pastDb } = this.meter
    frame.attackSharpness = share(pastDb[0] - Math.max(frame.gateDb, pastDb[SHARPNESS_HOPS]), SWELL_DB, STEP_DB)
  }
}
