// One sounding key at a receiver, and what its velocity and its channel's controllers ask of it.
import { type Channel, USUAL_VOLUME } from './decoder-channel.js'
import { MAX_DATA } from './messages.js'
import { MIDI_PROFILES } from './profiles.js'
import { effortOf, forceOf } from './scaling.js'

/** General MIDI's volume and expression go as 40 log10 of their value, and all of the efforts span about 32 dB. */
const EFFORT_PER_DECADE = 40 / 32
/** Far enough under the softest playing to be silent. */
const SILENT_EFFORT = -2
const BREATH_FLOOR = MIDI_PROFILES.wind.expression.floor
const EXPRESSION_FLOOR = MIDI_PROFILES.gm.expression.floor

function attenuation(value: number, full: number): number {
  return value >= full ? 0 : Math.max(SILENT_EFFORT, EFFORT_PER_DECADE * Math.log10(value / full))
}

export class SoundingKey {
  /** False once the key is up, though the pedal may still hold its note. */
  isDown = false
  sounds = false
  key = 0
  velocity = 0
  startSeconds = 0
  /** It was struck again while it was down, so the note-off of the note before is still to come. */
  owesOff = false
  /** Its own aftertouch. */
  pressure = 0
  /** Pressure that comes with the note is its whole effort, as from a wind controller. Later pressure only adds. */
  pressureIsEffort = false
  /** CC 11 carries the whole effort, as our `gm` profile sends it, and does not multiply the velocity. */
  expressionIsEffort = false

  constructor(public channel: Channel) {}

  /** The velocity, less what the volume and the expression take. */
  get force(): number {
    return forceOf(this.velocity) + this.attenuation
  }

  /** Below 0 it is softer than anyone plays, on its way to silence. */
  get effort(): number {
    const { channel } = this
    const force = forceOf(this.velocity)
    const pressure = Math.max(this.pressure, channel.pressure) / MAX_DATA
    const breath = (channel.breath >= 0 ? channel.breath : (channel.manager?.breath ?? NaN)) / MAX_DATA
    if (breath < BREATH_FLOOR) return SILENT_EFFORT * (1 - breath / BREATH_FLOOR) + this.attenuation
    if (breath >= BREATH_FLOOR) return effortOf(breath * MAX_DATA, BREATH_FLOOR) + this.attenuation
    if (this.expressionIsEffort) return effortOf(channel.expression, EXPRESSION_FLOOR) + this.attenuation
    return (this.pressureIsEffort ? pressure : force + (1 - force) * pressure) + this.attenuation
  }

  get bendSemitones(): number {
    return this.channel.bendSemitones
  }

  get vibrato(): number {
    return (this.channel.manager ?? this.channel).modulation / MAX_DATA
  }

  /** MPE's third dimension; NaN outside a zone, where CC 74 may mean anything. */
  get vowel(): number {
    return this.channel.manager ? this.channel.timbre / MAX_DATA : NaN
  }

  private get attenuation(): number {
    const { volume, expression } = this.channel.manager ?? this.channel
    return attenuation(volume, USUAL_VOLUME) + (this.expressionIsEffort ? 0 : attenuation(expression, MAX_DATA))
  }
}
