// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import type { Band } from '../band.js'
import type { VoiceFrame } from '../frame.js'
import type { Gate } from '../level/gate.js'
import type { VoiceMeter } from '../level/meter.js'
import { HIGHEST_PITCH_HZ, hopsIn } from '../constants.js'
import { Correlogram } from './correlogram.js'
import { Peak } from './peak.js'
import { VoicingJudge } from './voicing.js'
import { Whistle } from './whistle.js'

/** A shorter period is read at a multiple of itself, where an error of a fraction of a sample weighs less. */
const LEAST_PRECISE_LAG = 28
/** That reading only polishes the period: further off than this share, it is of another moment or another peak. */
const POLISH_SHARE = 0.005
/** The longer window must find this much periodicity, and this much more in a faint sound. */
const SETTLED_PERIODICITY = 0.3
const FAINT_PERIODICITY = 0.5
/** Its peak is the same one if it lies within this share of the prompt period. */
const SETTLED_SHARE = 0.15
/** Where the longer window fails, the prompt pitch stands in if it is this periodic. */
const LEAP_PERIODICITY = 0.85
/** `pitchHz` describes an earlier instant than the prompt pitch, so it ends later, and starts on less evidence. */
const LINGER_HOPS = hopsIn(0.005)
const EARLY_EVIDENCE = 0.3
/** It starts early only on a sound that has just grown by this much. */
const EARLY_RISE_DB = 3
const EARLY_RISE_HOPS = hopsIn(0.008)

/** Gives the two pitches: the prompt one from the shortest window, and the settled one from a longer. */
export class PitchFollower {
  private readonly correlogram: Correlogram
  private readonly voicing: VoicingJudge
  private readonly whistle: Whistle
  private readonly peak = new Peak()
  private lastLag = 0
  private lingerHops: Int = 0

  constructor(
    private readonly band: Band, wideBand: Band, private readonly meter: VoiceMeter, private readonly gate: Gate,
  ) {
    this.correlogram = new Correlogram(band.rateHz)
    this.voicing = new VoicingJudge(this.correlogram, meter, gate)
    this.whistle = new Whistle(wideBand)
  }

  process(frame: VoiceFrame): void {
    const { voicing } = this
    this.correlogram.process(this.band.history, this.band.end)
    voicing.candidate.process()
    if (this.followWhistle(frame)) return
    voicing.process(frame)
    frame.promptPitchHz = frame.pitchHz = 0
    if (voicing.lag > 0) {
      this.lastLag = voicing.lag
      this.lingerHops = LINGER_HOPS
      this.readPrompt(frame)
      this.readSettled(frame)
    } else if (this.lingerHops > 0) {
      this.lingerHops--
      this.readSettled(frame)
    }
    const { pastDb } = this.meter
    if (frame.pitchHz > 0 || pastDb[0] - pastDb[EARLY_RISE_HOPS] < EARLY_RISE_DB) return
    if (voicing.lag > 0) frame.pitchHz = frame.promptPitchHz
    else if (voicing.evidence > EARLY_EVIDENCE) frame.pitchHz = this.band.rateHz / voicing.candidate.lag
  }

  /** Returns whether the sound is, or may be, a whistle, which the correlogram would read an octave or more low. */
  private followWhistle(frame: VoiceFrame): boolean {
    const { whistle, voicing } = this
    const lastHz = whistle.pitchHz
    whistle.process(frame, voicing.candidate.periodicity, this.gate.faintness)
    if (whistle.pitchHz === 0 && (!whistle.isLikely || voicing.lag > 0)) {
      if (lastHz > 0 && lastHz < HIGHEST_PITCH_HZ) voicing.lag = this.band.rateHz / lastHz
      return false
    }
    voicing.lag = voicing.evidence = 0
    this.lingerHops = 0
    frame.promptPitchHz = frame.pitchHz = whistle.pitchHz
    frame.periodicity = whistle.periodicity
    return true
  }

  private readPrompt(frame: VoiceFrame): void {
    const { peak, lastLag } = this
    const cycles = Math.ceil(LEAST_PRECISE_LAG / lastLag)
    peak.climb(this.correlogram.prompt, Math.round(cycles * lastLag) | 0)
    const lag = peak.lag / cycles
    const isPolish = cycles > 1 && Math.abs(lag - lastLag) < POLISH_SHARE * lastLag
    frame.promptPitchHz = this.band.rateHz / (isPolish ? lag : lastLag)
  }

  private readSettled(frame: VoiceFrame): void {
    const { peak, lastLag } = this
    const cycles = Math.ceil(LEAST_PRECISE_LAG / lastLag)
    const lag = Math.round(cycles * lastLag) | 0
    const reach = (Math.ceil(SETTLED_SHARE * lastLag) | 0) + 1
    this.correlogram.settleAround(lag, reach)
    peak.climb(this.correlogram.settled, lag, reach)
    const isSame = Math.abs(peak.lag - cycles * lastLag) < SETTLED_SHARE * lastLag
    const isPeriodic = peak.height > SETTLED_PERIODICITY + FAINT_PERIODICITY * this.gate.faintness
    if (isSame && isPeriodic) frame.pitchHz = (this.band.rateHz * cycles) / peak.lag
    // In a leap the longer window holds two pitches, and the prompt one is the better.
    else if (isPeriodic || frame.periodicity > LEAP_PERIODICITY) frame.pitchHz = frame.promptPitchHz
  }
}
