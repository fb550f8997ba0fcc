// The state of one MIDI channel at a receiver.
import {
  BEND_CENTRE, CC_BREATH, CC_DATA_ENTRY, CC_DATA_ENTRY_FINE, CC_EXPRESSION, CC_RPN_COARSE, CC_RPN_FINE, CC_SUSTAIN,
  CC_TIMBRE, MAX_DATA, RPN_BEND_RANGE,
} from './messages.js'

const CC_MODULATION = 1
const CC_VOLUME = 7
const CC_NRPN_FINE = 98
const CC_NRPN_COARSE = 99
const CC_RESET = 121
export const NO_PARAMETER = -1
/** General MIDI's volume at the start. */
export const USUAL_VOLUME = 100
export const USUAL_BEND_RANGE_SEMITONES = 2

export class Channel {
  bendRangeSemitones = USUAL_BEND_RANGE_SEMITONES
  /** The channel whose bend and pedal also apply here, when this one is a member of an MPE zone. */
  manager: Channel | undefined
  volume = USUAL_VOLUME
  bend = BEND_CENTRE
  expression = MAX_DATA
  modulation = 0
  pressure = 0
  /** When pressure was last sent. */
  pressureSeconds = -Infinity
  /** The pressure is what remains of an earlier key's aftertouch, and is no breath. */
  pressureIsLeftOver = false
  /** As for the key that began the present phrase: see `SoundingKey`. */
  pressureIsEffort = false
  /** NaN until it is sent above 0, since many files set it to 0 at their start and never again. */
  breath = NaN
  /** NaN until it is sent. */
  timbre = NaN
  isSustained = false
  private parameterCoarse = NO_PARAMETER
  private parameterFine = NO_PARAMETER

  /** The registered parameter that data entry now sets. */
  get parameter(): number {
    return this.parameterCoarse === 0 ? this.parameterFine : NO_PARAMETER
  }

  get bendSemitones(): number {
    return ((this.bend - BEND_CENTRE) / BEND_CENTRE) * this.bendRangeSemitones + (this.manager?.bendSemitones ?? 0)
  }

  control(controller: number, value: number): void {
    const setsBendRange = this.parameter === RPN_BEND_RANGE
    if (controller === CC_MODULATION) this.modulation = value
    else if (controller === CC_BREATH && (value > 0 || this.breath > 0)) this.breath = value
    else if (controller === CC_VOLUME) this.volume = value
    else if (controller === CC_EXPRESSION) this.expression = value
    else if (controller === CC_SUSTAIN) this.isSustained = value > MAX_DATA / 2
    else if (controller === CC_TIMBRE) this.timbre = value
    else if (controller === CC_RPN_COARSE) this.parameterCoarse = value
    else if (controller === CC_RPN_FINE) this.parameterFine = value
    else if (controller === CC_NRPN_COARSE || controller === CC_NRPN_FINE) this.parameterFine = NO_PARAMETER
    else if (controller === CC_DATA_ENTRY && setsBendRange) this.bendRangeSemitones = value
    else if (controller === CC_DATA_ENTRY_FINE && setsBendRange) {
      this.bendRangeSemitones = Math.floor(this.bendRangeSemitones) + Math.min(value, 99) / 100
    } else if (controller === CC_RESET) this.reset()
  }

  /** As the standard asks, the volume and the bend range stay. */
  reset(): void {
    this.bend = BEND_CENTRE
    this.expression = MAX_DATA
    this.modulation = this.pressure = 0
    this.breath = this.timbre = NaN
    this.isSustained = false
    this.parameterCoarse = this.parameterFine = NO_PARAMETER
  }
}
