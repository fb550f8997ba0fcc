// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { share } from '../../dsp/math.js'
import type { VoiceFrame } from '../frame.js'
import type { Gate } from '../level/gate.js'
import type { VoiceMeter } from '../level/meter.js'
import { LOW_HOP_SAMPLES, hopsIn } from '../constants.js'
import { Candidate } from './candidate.js'
import type { Correlogram } from './correlogram.js'
import { Peak } from './peak.js'

// Starting a note, or leaping within one, takes evidence, in nepers of aperiodicity summed over hops.
/** A hop counts for a pitch when less than this share of the sound fails to repeat, and against it when more does. */
const EVEN_APERIODICITY = 0.25
/** Bounds what one hop can count for. */
const LEAST_APERIODICITY = 0.015
/** One clean hop gives more than this, so a clear note starts at once. */
const START_EVIDENCE = 1.5
/**
 * What each hop loses, and how much more is asked, for a sound that is faint, dying, or far from the singer's
 * pitch.
 */
const SUSPICION_COST = 1.7
const SUSPICION_EVIDENCE = 2.5
/** A smack of the lips rings for some 20 ms, and gathers less than this. */
const UNLIKELY_EVIDENCE = 10
/** A strange pitch is a little less suspect than a faint sound. */
const STRANGE_WEIGHT = 0.7
/**
 * A sound that has leapt by this much within this time, or this many periods, may be one pulse ringing at a
 * formant.
 */
const NEWBORN_RISE_DB = 22
const NEWBORN_HOPS = hopsIn(0.005)
const NEWBORN_PERIODS = 1.6
/**
 * While the mouth opens from a consonant, the moving formants make the pitch read sharp and dive. A period that grows
 * by this share in a hop, in a sound that has just risen this much, takes this much more evidence.
 */
const DIVING_SHARE = 0.007
const DIVING_RISE_DB = 8
const DIVING_HOPS = hopsIn(0.008)
const DIVING_EVIDENCE = 4

// Ending one takes doubt: the sum of what its periodicity falls short by.
const HOLD_PERIODICITY = 0.45
/** How much more is asked of a faint sound, and of a dying one. */
const FAINT_HOLD = 0.25
const DYING_HOLD = 0.2
/** A sound that repeats as well as this is a voice, however faint. */
const SURE_PERIODICITY = 0.99
const MOST_DOUBT = 0.6
/** Stands in for a peak that has gone, so that one bad hop does not end a note. */
const LOST_PERIODICITY = 0.3
const GATE_HYSTERESIS_DB = 3

/** A sound begins to count as dying this far under its recent level, and wholly so this far. */
const DYING_FROM_DB = 4
const DYING_TO_DB = 18
/** Likewise for the distance from the singer's recent pitch. */
const STRANGE_FROM_OCTAVES = 0.5
const STRANGE_TO_OCTAVES = 1.2
/** The recent pitch is that of the last fifty hops or so. */
const HOME_RATE = 0.02

/** A period that changes by more than this share in a hop has leapt. */
const GLIDE_SHARE = 0.12
/** A period is followed at once when its aperiodicity is under this, and the more slowly the further over. */
const CLEAN_APERIODICITY = 0.03
/** After this long a note's octave is settled, and a multiple of its period is a growl. */
const SETTLED_HOPS = hopsIn(0.05)
/** A note less than this many times higher than the singer's recent pitch need not wait, if its period only doubles. */
const NEAR_HOME = 1.3

/** Decides whether a voice is sounding, and follows its period. */
export class VoicingJudge {
  /** The voice's period in samples; 0 when there is none. */
  lag = 0
  /** What has gathered for `candidate`. */
  evidence = 0
  readonly candidate: Candidate
  private doubt = 0
  private ageHops: Int = 0
  private dying = 0
  private readonly held = new Peak()

  constructor(
    private readonly correlogram: Correlogram,
    private readonly meter: VoiceMeter,
    private readonly gate: Gate,
  ) {
    this.candidate = new Candidate(correlogram)
  }

  /** Call after `candidate.process`. */
  process(frame: VoiceFrame): void {
    const { candidate } = this
    frame.periodicity = candidate.periodicity
    this.dying = share(this.meter.fallDb, DYING_FROM_DB, DYING_TO_DB)
    const isSame = this.lag > 0 && this.findHeldPeak()
    if (isSame || candidate.lag === 0 || frame.energyDb < frame.gateDb) this.evidence = 0
    else if (this.weighCandidate(frame)) {
      this.lag = candidate.lag
      this.evidence = this.doubt = this.ageHops = 0
      return
    }
    if (this.lag > 0) this.hold(frame)
  }

  /** Finds where the sounding period has moved to. Returns whether the candidate is the same note. */
  private findHeldPeak(): boolean {
    const { candidate, held } = this
    held.climb(this.correlogram.prompt, Math.round(this.lag) | 0)
    const cycles = Math.round(candidate.lag / this.lag)
    const isMultiple = Math.abs(candidate.lag / cycles - this.lag) < GLIDE_SHARE * this.lag
    const isAtHome = cycles === 2 && NEAR_HOME * this.lag > candidate.homeLag && held.height > HOLD_PERIODICITY
    const isOctaveSure = isAtHome || (this.ageHops > SETTLED_HOPS && held.height > LOST_PERIODICITY)
    const isGrowl = isMultiple && cycles > 1 && isOctaveSure
    if (isGrowl) {
      held.lag = candidate.lag / cycles
      held.height = candidate.periodicity
    }
    return isGrowl || (isMultiple && cycles === 1)
  }

  /** Returns whether the candidate has now earned a note. */
  private weighCandidate(frame: VoiceFrame): boolean {
    const { candidate } = this
    const awayOctaves = candidate.homeLag > 0 ? Math.abs(Math.log2(candidate.lag / candidate.homeLag)) : 0
    const doubtful = this.gate.faintness + share(awayOctaves, STRANGE_FROM_OCTAVES, STRANGE_TO_OCTAVES) * STRANGE_WEIGHT
    const clarity = Math.log(EVEN_APERIODICITY / (LEAST_APERIODICITY + 1 - candidate.periodicity))
    const gathered = candidate.steady ? this.evidence : 0
    this.evidence = Math.max(0, gathered + clarity - SUSPICION_COST * (doubtful + this.dying))
    const ageHops = Math.max(NEWBORN_HOPS, Math.round((NEWBORN_PERIODS * candidate.lag) / LOW_HOP_SAMPLES) | 0)
    const isNewborn = frame.energyDb - this.meter.pastDb[ageHops] > NEWBORN_RISE_DB
    const isOpening = this.lag === 0 && frame.energyDb - this.meter.pastDb[DIVING_HOPS] > DIVING_RISE_DB
    const isDiving = isOpening && candidate.growth > DIVING_SHARE
    const needed = START_EVIDENCE + SUSPICION_EVIDENCE * doubtful + (isDiving ? DIVING_EVIDENCE : 0)
    return !isNewborn && this.evidence > needed + UNLIKELY_EVIDENCE * this.gate.unlikeliness
  }

  private hold(frame: VoiceFrame): void {
    const { candidate, correlogram, held } = this
    const isInRange = held.lag > correlogram.shortestLag - 1 && held.lag < correlogram.longestLag + 1
    const isNear = isInRange && Math.abs(held.lag - this.lag) < GLIDE_SHARE * this.lag
    if (isNear && held.height > HOLD_PERIODICITY) {
      this.lag += ((held.lag - this.lag) * CLEAN_APERIODICITY) / Math.max(CLEAN_APERIODICITY, 1 - held.height)
    }
    candidate.homeLag += (candidate.homeLag > 0 ? HOME_RATE : 1) * (this.lag - candidate.homeLag)
    this.ageHops = Math.min(this.ageHops, SETTLED_HOPS) + 1

    // While a leap gathers its evidence, the note lives on the periodicity of where it is going.
    const periodicity = Math.max(isNear ? held.height : 0, this.evidence > 0 ? candidate.periodicity : LOST_PERIODICITY)
    const asked = HOLD_PERIODICITY + FAINT_HOLD * this.gate.faintness + DYING_HOLD * this.dying
    this.doubt = Math.max(0, this.doubt + Math.min(asked, SURE_PERIODICITY) - periodicity)
    if (this.doubt > MOST_DOUBT || frame.energyDb < frame.gateDb - GATE_HYSTERESIS_DB) this.lag = 0
  }
}
