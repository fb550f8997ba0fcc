import type { Band } from '../band.js'
import type { VoiceFrame } from '../frame.js'
import type { Gate } from '../level/gate.js'
import type { Meter } from '../level/meter.js'
import { hopsIn } from '../constants.js'
import { Correlogram } from './correlogram.js'
import { Peak } from './peak.js'
import { Voicing } from './voicing.js'

/** A shorter period is read at a multiple of itself, where an error of a fraction of a sample weighs less. */
const LEAST_PRECISE_LAG = 45
/** That reading only polishes the period: further off than this share, it is of another moment or another peak. */
const POLISH_SHARE = 0.005
/** The longer window's peak is believed when it is this high, and within this share of the prompt period. */
const SETTLED_PERIODICITY = 0.6
const SETTLED_SHARE = 0.15
/** `pitchHz` describes an earlier instant than the prompt pitch, so it ends later, and starts on less evidence. */
const LINGER_HOPS = hopsIn(0.005)
const EARLY_EVIDENCE = 0.3

/** Gives the two pitches: the prompt one from the shortest window, and the settled one from a longer. */
export class PitchFollower {
  private readonly correlogram: Correlogram
  private readonly voicing: Voicing
  private readonly peak = new Peak()
  private lastLag = 0
  private lingerHops = 0

  constructor(private readonly band: Band, meter: Meter, gate: Gate) {
    this.correlogram = new Correlogram(band.rateHz)
    this.voicing = new Voicing(this.correlogram, meter, gate)
  }

  reset(): void {
    this.correlogram.reset()
    this.voicing.reset()
    this.lingerHops = 0
  }

  process(frame: VoiceFrame): void {
    const { voicing } = this
    this.correlogram.process(this.band.hop)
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
    if (frame.pitchHz === 0 && voicing.evidence > EARLY_EVIDENCE) frame.pitchHz = this.band.rateHz / voicing.candidate.lag
  }

  private readPrompt(frame: VoiceFrame): void {
    const { peak, lastLag } = this
    const cycles = Math.ceil(LEAST_PRECISE_LAG / lastLag)
    peak.climb(this.correlogram.prompt, Math.round(cycles * lastLag))
    const lag = peak.lag / cycles
    frame.promptPitchHz = this.band.rateHz / (cycles > 1 && Math.abs(lag - lastLag) < POLISH_SHARE * lastLag ? lag : lastLag)
  }

  private readSettled(frame: VoiceFrame): void {
    const { peak, lastLag } = this
    const cycles = Math.ceil(LEAST_PRECISE_LAG / lastLag)
    peak.climb(this.correlogram.settled, Math.round(cycles * lastLag))
    const isBelieved = peak.height > SETTLED_PERIODICITY && Math.abs(peak.lag - cycles * lastLag) < SETTLED_SHARE * lastLag
    frame.pitchHz = isBelieved ? (this.band.rateHz * cycles) / peak.lag : frame.promptPitchHz
  }
}
