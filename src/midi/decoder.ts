import { Channel, USUAL_BEND_RANGE_SEMITONES } from './decoder-channel.js'
import { SoundingKey } from './decoder-key.js'
import {
  CC_ALL_NOTES_OFF, CC_ALL_SOUND_OFF, CC_DATA_ENTRY, CHANNEL_COUNT, CHANNEL_PRESSURE, CONTROL_CHANGE, DRUM_CHANNEL,
  KEY_PRESSURE, MPE_MANAGER_CHANNEL, NOTE_OFF, NOTE_ON, PITCH_BEND, RPN_BEND_RANGE, RPN_MPE_ZONE, channelOf, kindOf,
} from './messages.js'
import { MIDI_PROFILES } from './profiles.js'
import type { MidiSink } from './sink.js'

/** Four times as many as can be heard at once. Past that, the oldest is ended. */
const MOST_KEYS = 32
/** Pressure within this long of a note-on came with it: a cable takes 1 ms a message, and a finger 50 to press. */
const WITH_NOTE_SECONDS = 0.005
/** A note-off this soon after its key was struck again belongs to the note before, which overlapped it. */
const LATE_OFF_SECONDS = 0.08
const UPPER_MANAGER_CHANNEL = CHANNEL_COUNT - 1

/** Hears of each key. The decoder uses the object again for another once it has ended. */
export interface KeyListener {
  start(key: SoundingKey, channel: number): void
  /** A controller may have moved its bend or its effort. */
  change(key: SoundingKey): void
  end(key: SoundingKey): void
}

/** Turns MIDI messages into sounding keys, for files and keyboards alike. It makes no objects as it runs. */
export class MidiDecoder implements MidiSink {
  /** The time of the next message. */
  seconds = 0
  /** See `SoundingKey`. */
  expressionIsEffort = false
  private readonly channels = Array.from({ length: CHANNEL_COUNT }, () => new Channel())
  private readonly keys = Array.from({ length: MOST_KEYS }, () => new SoundingKey(this.channels[0]))
  /** Some sequencers send a pressure of 0 with every MPE note, and never any other. */
  private hasHadPressure = false

  constructor(private readonly listener: KeyListener) {}

  /** Channel 10 is an ordinary one while it is a member of an MPE zone. */
  isDrums(channel: number): boolean {
    return channel === DRUM_CHANNEL && this.channels[channel].manager === undefined
  }

  /** The channel that stands for this one: its zone's manager, or itself. */
  managerOf(channel: number): number {
    const { manager } = this.channels[channel]
    return manager ? this.channels.indexOf(manager) : channel
  }

  send(status: number, data1: number, data2: number): void {
    const kind = kindOf(status)
    const channel = this.channels[channelOf(status)]
    if (kind === NOTE_ON && data2 > 0) return this.press(channelOf(status), data1, data2)
    if (kind === NOTE_ON || kind === NOTE_OFF) return this.lift(channel, data1)
    if (kind === KEY_PRESSURE) return this.pressKey(channel, data1, data2)
    if (kind === PITCH_BEND) {
      channel.bend = data1 + (data2 << 7)
    } else if (kind === CHANNEL_PRESSURE) {
      channel.pressure = data1
      channel.pressureSeconds = this.seconds
      channel.pressureIsLeftOver = data1 > 0 && (channel.pressureIsLeftOver || this.hasAftertouch(channel))
      this.hasHadPressure ||= data1 > 0
    } else if (kind === CONTROL_CHANGE) {
      channel.control(data1, data2)
      if (data1 === CC_DATA_ENTRY) this.enterData(channelOf(status), data2)
    } else return
    this.review(channel, kind === CONTROL_CHANGE ? data1 : 0)
  }

  /** Ends every note, and lets go of pedals and wheels whose own messages may have been lost. */
  reset(): void {
    for (let index = 0; index < MOST_KEYS; index++) this.end(this.keys[index])
    for (let number = 0; number < CHANNEL_COUNT; number++) this.channels[number].reset()
  }

  private press(number: number, pitch: number, velocity: number): void {
    const { keys } = this
    const channel = this.channels[number]
    let key = keys[0]
    let isAlone = true
    let owesOff = false
    for (let index = 0; index < MOST_KEYS; index++) {
      const other = keys[index]
      if (other.sounds && other.channel === channel && other.key === pitch) {
        owesOff = other.isDown
        this.end(other)
      }
      if (other.isDown && other.channel === channel) isAlone = false
      if (key.sounds && (!other.sounds || other.startSeconds < key.startSeconds)) key = other
    }
    this.end(key)
    // An MPE key sends its own pressure before its note, and that may start from 0.
    const isOwn = channel.manager !== undefined && this.seconds - channel.pressureSeconds < WITH_NOTE_SECONDS
    const isBlown = isOwn ? this.hasHadPressure : channel.pressure > 0 && !channel.pressureIsLeftOver
    key.sounds = key.isDown = true
    key.channel = channel
    key.key = pitch
    key.velocity = velocity
    key.startSeconds = this.seconds
    key.pressure = 0
    key.owesOff = owesOff
    // A wind controller's slur overlaps its keys, and its breath goes on.
    channel.pressureIsEffort = isAlone ? isBlown : channel.pressureIsEffort
    key.pressureIsEffort = channel.pressureIsEffort
    key.expressionIsEffort = this.expressionIsEffort
    this.listener.start(key, number)
  }

  private lift(channel: Channel, pitch: number): void {
    const key = this.downKey(channel, pitch)
    if (key === undefined) return
    const isLate = key.owesOff && this.seconds - key.startSeconds < LATE_OFF_SECONDS
    key.owesOff = false
    if (isLate) return
    key.isDown = false
    this.review(channel, 0)
  }

  private pressKey(channel: Channel, pitch: number, pressure: number): void {
    const key = this.downKey(channel, pitch)
    if (key === undefined) return
    key.pressure = pressure
    key.pressureIsEffort ||= this.seconds - key.startSeconds < WITH_NOTE_SECONDS
    this.listener.change(key)
  }

  /** Whether pressure on the channel is now only adding to a key's velocity. */
  private hasAftertouch(channel: Channel): boolean {
    for (let index = 0; index < MOST_KEYS; index++) {
      const key = this.keys[index]
      if (key.isDown && key.channel === channel && !key.pressureIsEffort) return true
    }
    return false
  }

  private downKey(channel: Channel, pitch: number): SoundingKey | undefined {
    for (let index = 0; index < MOST_KEYS; index++) {
      const key = this.keys[index]
      if (key.isDown && key.channel === channel && key.key === pitch) return key
    }
    return undefined
  }

  /** Ends the keys that nothing holds any more, and tells of the others that a message on this channel concerns. */
  private review(channel: Channel, controller: number): void {
    for (let index = 0; index < MOST_KEYS; index++) {
      const key = this.keys[index]
      if (!key.sounds || (key.channel !== channel && key.channel.manager !== channel)) continue
      // The controllers above "all notes off" change the receiver's mode, and imply it.
      if (controller >= CC_ALL_NOTES_OFF) key.isDown = false
      const isHeld = key.isDown || key.channel.isSustained || key.channel.manager?.isSustained === true
      if (isHeld && controller !== CC_ALL_SOUND_OFF) this.listener.change(key)
      else this.end(key)
    }
  }

  private end(key: SoundingKey): void {
    if (!key.sounds) return
    key.sounds = key.isDown = false
    this.listener.end(key)
  }

  private enterData(number: number, value: number): void {
    const channel = this.channels[number]
    const isManager = number === MPE_MANAGER_CHANNEL || number === UPPER_MANAGER_CHANNEL
    for (let other = 0; other < CHANNEL_COUNT; other++) {
      const member = this.channels[other]
      // A bend range that is sent to one member of a zone is for them all.
      if (channel.parameter === RPN_BEND_RANGE && channel.manager && member.manager === channel.manager) {
        member.bendRangeSemitones = value
      }
      if (channel.parameter !== RPN_MPE_ZONE || !isManager) continue
      const isMember = other !== number && Math.abs(other - number) <= value
      if (!isMember && other !== number && member.manager !== channel) continue
      member.manager = isMember ? channel : undefined
      member.bendRangeSemitones = isMember ? MIDI_PROFILES.mpe.bendRangeSemitones : USUAL_BEND_RANGE_SEMITONES
    }
  }
}
