// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { Controls } from './controls.js'
import type { NoteState } from './note-state.js'
import {
  CC_ALL_NOTES_OFF,
  CHANNEL_COUNT,
  CONTROL_CHANGE,
  MAX_DATA,
  MPE_MANAGER_CHANNEL,
  MPE_MEMBERS_BESIDE_DRUMS,
  MPE_MEMBER_COUNT,
  NOTE_OFF,
  NOTE_ON,
  PROGRAM_CHANGE,
  RELEASE_VELOCITY,
  RPN_BEND_RANGE,
  RPN_MPE_ZONE,
  sendParameter,
} from './messages.js'
import { velocityOf } from './scaling.js'
import { type MidiSetup, UNSENT } from './setup.js'
import type { MidiSink } from './sink.js'

const NO_KEY = -1
/** Long enough that a sequencer which rounds times keeps the overlap, and too short to be heard as two notes. */
const LEGATO_OVERLAP_SECONDS = 0.01

/** Turns one state a frame into messages, as the profile asks. Live playing and files both go through it. */
export class MidiEncoder {
  private readonly controls: Controls
  private readonly overlapFrames: Int
  private channel: Int = 0
  private memberCount: Int = MPE_MEMBER_COUNT
  private key: Int = NO_KEY
  /** The note before, while a slur overlaps it. */
  private overlappedKey: Int = NO_KEY
  private overlapFramesLeft: Int = 0
  /** The state's note has not been sent yet. */
  private startIsDue = false
  // Sets of channels, a bit each.
  private channelsSetUp: Int = 0
  private channelsUsed: Int = 0

  constructor(
    hopSeconds: number,
    private readonly sink: MidiSink,
    private setup: MidiSetup,
  ) {
    this.controls = new Controls(hopSeconds, sink, setup)
    this.overlapFrames = Math.ceil(LEGATO_OVERLAP_SECONDS / hopSeconds) | 0
  }

  /** A change that alters what a held note means ends the note, and starts it afresh on the next frame. */
  configure(next: MidiSetup): void {
    const now = this.setup
    const isNewReceiver =
      next.profile !== now.profile ||
      next.channel !== now.channel ||
      next.program !== now.program ||
      next.bendRangeSemitones !== now.bendRangeSemitones
    if (isNewReceiver || next.transposeSemitones !== now.transposeSemitones) {
      this.startIsDue ||= this.key !== NO_KEY
      this.endNotes()
    }
    if (isNewReceiver) this.restoreChannels()
    const isRemapped =
      next.vowelController !== now.vowelController ||
      next.breathinessController !== now.breathinessController ||
      next.roughnessController !== now.roughnessController
    for (let channel = 0; isRemapped && channel < CHANNEL_COUNT; channel++) {
      if (this.channelsUsed & (1 << channel)) this.controls.restoreTimbres(channel)
    }
    this.setup = next
    this.controls.configure(next)
  }

  process(state: NoteState): void {
    if (this.overlappedKey !== NO_KEY && --this.overlapFramesLeft <= 0) this.endOverlap()
    if (!state.sounding) {
      this.startIsDue = false
      this.endNotes()
    } else if (state.starts || this.startIsDue) {
      this.start(state)
    } else if (this.key !== NO_KEY) {
      this.controls.processChannel(state, this.channel, false)
      this.controls.processKey(state, this.channel, this.key, false)
    }
  }

  /** Sends the set-up now, as at the top of a file. Otherwise it goes just before each channel's first note. */
  setUp(): void {
    if (!this.setup.mpe) return this.setUpChannel(this.setup.channel)
    for (let member = 1; member <= this.memberCount; member++) this.setUpChannel(member)
  }

  /** Has the set-up sent again before the next note, for a receiver that may have connected since. */
  forgetSetUp(): void {
    this.channelsSetUp = 0
  }

  /** Keeps any MPE zone clear of the drums' channel from now on. */
  makeRoomForDrums(): void {
    if (this.setup.mpe && this.memberCount !== MPE_MEMBERS_BESIDE_DRUMS) this.finish()
    this.memberCount = MPE_MEMBERS_BESIDE_DRUMS
  }

  /** Like `finish`, and also silences notes whose note-off was lost on the way. */
  panic(): void {
    const channels = this.channelsUsed | (1 << (this.setup.mpe ? MPE_MANAGER_CHANNEL : this.setup.channel))
    this.finish()
    for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
      if (channels & (1 << channel)) this.sink.send(CONTROL_CHANGE | channel, CC_ALL_NOTES_OFF, 0)
    }
  }

  /** Ends the note, centres the bend and restores the expression. */
  finish(): void {
    this.startIsDue = false
    this.endNotes()
    this.restoreChannels()
  }

  private start(state: NoteState): void {
    const key = state.key + this.setup.transposeSemitones
    // A repeated note waits one frame, since some editors merge an off and an on that share an instant.
    this.startIsDue = key === this.key || key === this.overlappedKey
    const isPlayable = key >= 0 && key <= MAX_DATA
    if (this.startIsDue || !isPlayable) return this.endNotes()

    if (state.slurred && this.setup.overlapsLegato) {
      this.endOverlap()
      this.overlappedKey = this.key
      this.overlapFramesLeft = this.overlapFrames
    } else {
      this.endNotes()
    }
    // Taking turns lets one note's release ring on without the next note's bend.
    const member = state.memberChannel > 0 ? state.memberChannel : (this.channel % this.memberCount) + 1
    this.channel = this.setup.mpe ? member : this.setup.channel
    this.key = key
    this.setUpChannel(this.channel)
    this.controls.processChannel(state, this.channel, true)
    this.sink.send(NOTE_ON | this.channel, key, velocityOf(state.peakEffort))
    this.controls.processKey(state, this.channel, key, true)
  }

  private setUpChannel(channel: Int): void {
    const { setup, sink } = this
    if (this.channelsSetUp & (1 << channel)) return
    if (setup.mpe && this.channelsSetUp === 0) {
      sendParameter(sink, MPE_MANAGER_CHANNEL, RPN_MPE_ZONE, this.memberCount)
    }
    if (setup.program !== UNSENT && this.channelsSetUp === 0) {
      sink.send(PROGRAM_CHANGE | (setup.mpe ? MPE_MANAGER_CHANNEL : channel), setup.program, 0)
    }
    if (setup.bends) sendParameter(sink, channel, RPN_BEND_RANGE, setup.bendRangeSemitones)
    this.channelsSetUp |= 1 << channel
    this.channelsUsed |= 1 << channel
  }

  private endNotes(): void {
    this.endOverlap()
    if (this.key !== NO_KEY) this.sink.send(NOTE_OFF | this.channel, this.key, RELEASE_VELOCITY)
    this.key = NO_KEY
  }

  private endOverlap(): void {
    if (this.overlappedKey !== NO_KEY) this.sink.send(NOTE_OFF | this.channel, this.overlappedKey, RELEASE_VELOCITY)
    this.overlappedKey = NO_KEY
  }

  private restoreChannels(): void {
    for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
      if (this.channelsUsed & (1 << channel)) this.controls.restore(channel)
    }
    this.channelsUsed = 0
    this.channelsSetUp = 0
  }
}
