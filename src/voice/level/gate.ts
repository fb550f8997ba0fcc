// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { share } from '../../dsp/math.js'
import { SILENCE_DB } from '../../dsp/units.js'
import type { Band } from '../band.js'
import type { VoiceFrame } from '../frame.js'
import type { VoiceSetup } from '../setup.js'
import { NOMINAL_HOP_SECONDS, USUAL_SENSITIVITY } from '../constants.js'
import { BackingLevel } from './backing.js'
import { Feedback } from './feedback.js'
import { NoiseFloor } from './noise-floor.js'

/** The gate lies this far over the room, and a sound is faint until it is this much further over. */
const OVER_FLOOR_DB = 5
const CLEAR_OF_FLOOR_DB = 9
/** A singer's notes lie within this of their recent loudest. Echoes, breaths and headphone spill mostly do not. */
const UNDER_PEAK_DB = 32
const CLEAR_OF_PEAK_GATE_DB = 18
/** With a profile, the gate lies this far under soft singing. */
const UNDER_SOFT_DB = 8
/** The whole travel of the sensitivity setting. */
const SENSITIVITY_RANGE_DB = 32
/** The recent loudest gives way to softer singing soon, and to a rest slowly: at a low sensitivity, not at all. */
const SINGING_FALL_DB_PER_SECOND = 6
const RESTING_FALL_DB_PER_SECOND = 0.5
const PATIENT_SENSITIVITY = 0.25
/** Loud singing on a microphone of modest gain, which the noise floor's own levels are chosen for. */
const USUAL_LOUD_DB = -18
/** Until this much has been sung, a sound from the first level down to the second is ever likelier a lip's smack. */
const ACQUAINTANCE_SECONDS = 0.2
const LIKELY_DB = -42
const UNLIKELY_DB = -54

/** Sets the level below which nothing counts as voice, from the room, the band, the singer and the speakers. */
export class Gate {
  /** 0 for a level well clear of the gate, and 1 at the gate. A faint sound must be the more plainly a voice. */
  faintness = 0
  /** 1 for a sound too soft to be a first note at any usual gain; 0 for a louder one, or once the singer is known. */
  unlikeliness = 0
  readonly feedback = new Feedback()
  private readonly floor: NoiseFloor
  private readonly backing = new BackingLevel()
  private peakDb = SILENCE_DB
  private sungSeconds = 0

  constructor(lowBand: Band, public setup: VoiceSetup) {
    this.floor = new NoiseFloor(lowBand, setup.isSurveyed ? Math.min(0, setup.loudDb - USUAL_LOUD_DB) : 0)
    if (setup.isSurveyed) this.peakDb = setup.loudDb - UNDER_SOFT_DB
  }

  process(frame: VoiceFrame): void {
    const { energyDb } = frame
    const { setup } = this
    this.floor.process(frame)
    this.backing.process(frame)
    this.feedback.process(frame)
    this.followPeak(frame)

    const offsetDb = (USUAL_SENSITIVITY - setup.sensitivity) * SENSITIVITY_RANGE_DB
    let gateDb = this.floor.levelDb + OVER_FLOOR_DB
    let clearDb = gateDb + CLEAR_OF_FLOOR_DB
    if (!Number.isNaN(setup.gateDb)) {
      gateDb = setup.gateDb
      clearDb = Math.min(clearDb, gateDb + CLEAR_OF_FLOOR_DB)
    } else if (setup.knowsSinger && !setup.isSurveyed && !Number.isNaN(setup.noiseFloorDb)) {
      gateDb = Math.max(gateDb, Math.max(setup.noiseFloorDb + OVER_FLOOR_DB, setup.softDb - UNDER_SOFT_DB + offsetDb))
      clearDb = gateDb + CLEAR_OF_FLOOR_DB
    } else {
      const peakGateDb = this.peakDb - UNDER_PEAK_DB + offsetDb
      gateDb = Math.max(gateDb, Math.max(peakGateDb, this.backing.gateDb + Math.min(0, offsetDb)))
      clearDb = Math.max(clearDb, peakGateDb + CLEAR_OF_PEAK_GATE_DB)
    }
    frame.gateDb = Math.max(gateDb, this.feedback.gateDb)
    this.faintness = clearDb > gateDb ? share(energyDb, clearDb, gateDb) : 0
    const isKnown = setup.knowsSinger || this.sungSeconds > ACQUAINTANCE_SECONDS
    this.unlikeliness = isKnown ? 0 : share(energyDb, LIKELY_DB, UNLIKELY_DB)
  }

  private followPeak({ promptPitchHz, energyDb }: VoiceFrame): void {
    if (promptPitchHz > 0) {
      this.sungSeconds += NOMINAL_HOP_SECONDS
      this.peakDb = Math.max(energyDb, this.peakDb - SINGING_FALL_DB_PER_SECOND * NOMINAL_HOP_SECONDS)
    } else {
      const impatience = share(this.setup.sensitivity, PATIENT_SENSITIVITY, USUAL_SENSITIVITY)
      this.peakDb = Math.max(SILENCE_DB, this.peakDb - impatience * RESTING_FALL_DB_PER_SECOND * NOMINAL_HOP_SECONDS)
    }
  }
}
