// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../../wasm/int.js'
import { clamp } from '../../../dsp/math.js'
import { CONCERT_A_HZ, hzToKey } from '../../../dsp/units.js'
import { NO_NOTES, isAllowed, nearestAllowedKey } from '../../../music/scale.js'
import type { VoiceFrame } from '../../frame.js'
import { History } from '../history.js'
import { LEAST_SLUR_SEMITONES, NoteLattice } from '../lattice.js'
import {
  LEAP_SEMITONES, LONGEST_HOLE_SECONDS, LONG_SLIDE_SECONDS, REST_SECONDS, SYLLABLE_SECONDS, slipSeconds,
} from '../spans.js'
import { KeyGuesser } from './key-guesser.js'

/** The two times below are for a certainty of 0.5. At 0 they are this many times shorter, and at 1 longer. */
const CERTAINTY_SPAN = 3
// A syllable is sent once its doubts add up to less than 1. Each of these is a doubt of 1 by itself.
/** The pitch moves this far in this time. */
const UNSTEADY_SEMITONES = 0.25
const STEADY_SECONDS = 0.013
/** The odds of another key. */
const EVEN_ODDS = 1
/** Those two count for less and less, and for nothing after this. */
const PATIENCE_SECONDS = 0.06
/** The level climbs this far in these frames, so the velocity cannot be told. */
const CLIMB_DB = 1.2
const CLIMB_FRAMES = 3
/** This share of the sound is noise, as in a consonant or an echo. So is a dip deep enough to end a note. */
const NOISE = 0.1
/** Whatever outlasts this is a note. */
const LONGEST_CONSONANT_SECONDS = 0.15
/** A pitch is stillest at a vibrato's crest, so the key is guessed from up to this far back toward its mean. */
const CREST_SEMITONES = 0.12
/** A shallower dip is still the vowel. In a deeper one the singer moves to the next syllable's pitch. */
const VOWEL_DB = 3
/** Under this, what is left of the pitch is the room's. */
const ENDED_DB = 16
/** A slur is sent once its pitch has been still for this long. */
const LANDED_SECONDS = 0.04
/** A note's centre is known after this long: a cycle of vibrato. */
const SETTLED_SECONDS = 0.18
/** Another key replaces the guess when it is this much nearer, so a singer between two keys stays on one. */
const CORRECTION_SEMITONES = 0.5

/**
 * Gives each of the analyser's onsets a key, as soon as its pitch can be told, and follows the lattice's cheapest path
 * for the slurs within the syllable. It has no sight of what follows.
 */
export class LiveNoteTracker {
  sounding = false
  /** A note starts with this frame. */
  starts = false
  /** The note began on the syllable of the one before. */
  slurred = false
  key: Int = 0
  /** The sung pitch as a fractional key, held across slips. */
  pitch = 0
  /** The pitch about which the note wavers. */
  centre = 0
  private readonly lattice: NoteLattice
  private readonly pitches: History
  private readonly levels = new History(CLIMB_FRAMES)
  private readonly guesser = new KeyGuesser()
  private steadyFrames: Int = 0
  /** As much of that window as a new pitch must fill: half at the usual certainty, and all at a high one. */
  private leastFrames = 0
  private patienceSeconds = 0
  private tuningHz = CONCERT_A_HZ
  private allowedNotes: Int = NO_NOTES
  private reachSemitones = 0
  private bendsToPitch = true
  private voicedFrames: Int = 0
  private silentSeconds = Infinity
  private leaptSeconds = 0
  /** Since the onset that waits for its key; 0 when none does. */
  private waitedSeconds = 0
  /** The mean pitch of that wait. */
  private waitedPitch = 0
  /** For how long a vowel has gone on with no note, as when it came back softly after a break. */
  private unplayedSeconds = 0
  /** For how long the pitch has been out of the bend's reach. */
  private unreachedSeconds = 0
  private noteSeconds = 0
  /** For how long the note has been followed, until the guesser learns from it. */
  private heldSeconds = 0

  constructor(private readonly hopSeconds: number) {
    this.pitches = new History((CERTAINTY_SPAN * STEADY_SECONDS) / hopSeconds + 2)
    this.lattice = new NoteLattice(hopSeconds, LANDED_SECONDS)
  }

  /**
   * @param certainty 0 decides soonest, and 1 waits to be sure.
   * @param reachSemitones How far from its key a bend can carry a note.
   * @param bendsToPitch Whether a bend will carry the note to the sung pitch. If not, a wrong key has to be replaced.
   */
  configure(
    certainty: number, tuningHz: number, allowedNotes: Int, reachSemitones: number, bendsToPitch: boolean,
  ): void {
    const stretch = CERTAINTY_SPAN ** (2 * certainty - 1)
    this.steadyFrames = Math.max(1, Math.round((stretch * STEADY_SECONDS) / this.hopSeconds) | 0)
    this.leastFrames = this.steadyFrames * Math.min(1, stretch / 2)
    this.patienceSeconds = stretch * PATIENCE_SECONDS
    this.tuningHz = tuningHz
    this.allowedNotes = allowedNotes
    this.reachSemitones = reachSemitones
    this.bendsToPitch = bendsToPitch
  }

  /** Drops the note, and keeps what it has learnt of the singer. A voice that goes on starts another. */
  endNote(): void {
    this.sounding = this.starts = false
    this.waitedSeconds = 0
    this.silentSeconds = Infinity
  }

  process(frame: VoiceFrame): void {
    const { hopSeconds } = this
    const isVoiced = frame.promptPitchHz > 0 && frame.promptPitchHz < Infinity
    // The second holds without the first only when the frames were withheld, as under mute.
    const isOnset = frame.onset || this.silentSeconds > REST_SECONDS
    this.starts = false
    this.levels.push(frame.energyDb)
    this.voicedFrames = isVoiced ? Math.min(this.voicedFrames + 1, this.pitches.reach) : 0
    this.silentSeconds = isVoiced ? 0 : this.silentSeconds + hopSeconds
    if (this.silentSeconds > LONGEST_HOLE_SECONDS) this.waitedSeconds = 0
    if (this.silentSeconds > LONGEST_HOLE_SECONDS || (isVoiced && frame.dipDb > ENDED_DB)) this.sounding = false
    if (!isVoiced) return

    this.followPitch(hzToKey(frame.promptPitchHz, this.tuningHz))
    this.noteSeconds += hopSeconds
    const isUnplayed = !this.sounding && this.waitedSeconds === 0 && frame.dipDb < VOWEL_DB
    this.unplayedSeconds = isUnplayed ? this.unplayedSeconds + hopSeconds : 0
    if (isOnset || this.unplayedSeconds > SYLLABLE_SECONDS) this.endSyllable()
    else if (this.waitedSeconds > 0) this.waitedSeconds += hopSeconds

    if (this.waitedSeconds > 0) {
      this.waitedPitch += ((this.pitches.newest - this.waitedPitch) * hopSeconds) / this.waitedSeconds
      if (this.isKeyKnown(frame)) this.startSyllable()
    } else if (this.sounding) this.followNote(frame)
  }

  /** The old note must not swell and bend with the new vowel, unless it is a slur that has just landed on it. */
  private endSyllable(): void {
    this.learnFromNote()
    if (!this.slurred || this.noteSeconds >= SYLLABLE_SECONDS) this.sounding = false
    this.waitedSeconds = this.hopSeconds
  }

  private followPitch(sung: number): void {
    const leap = sung - this.pitch
    this.pitches.push(sung)
    this.leaptSeconds = Math.abs(leap) < LEAP_SEMITONES ? 0 : this.leaptSeconds + this.hopSeconds
    if (this.leaptSeconds === 0 || this.leaptSeconds > slipSeconds(leap)) this.pitch = sung
  }

  private isKeyKnown(frame: VoiceFrame): boolean {
    const { pitches, levels, waitedSeconds } = this
    const frames = Math.min(this.steadyFrames, this.voicedFrames - 1)
    if (frames < this.leastFrames) return false
    if (waitedSeconds > LONGEST_CONSONANT_SECONDS) return true
    levels.survey(CLIMB_FRAMES)
    const climbDb = frame.energyDb - levels.lowest
    const soundDoubt = climbDb / CLIMB_DB + (1 - frame.periodicity) / NOISE + frame.dipDb / ENDED_DB
    if (soundDoubt >= 1) return false
    pitches.survey(frames)
    this.guessKey()
    // A pitch that is newer than the window must be steadier in proportion.
    const spreadSemitones = (pitches.spread * this.steadyFrames) / frames
    const keyDoubt = spreadSemitones / UNSTEADY_SEMITONES + this.guesser.doubt / EVEN_ODDS
    return soundDoubt + keyDoubt * (1 - waitedSeconds / this.patienceSeconds) < 1
  }

  private guessKey(): Int {
    const pitch = this.pitches.newest
    const aim = clamp(this.waitedPitch, pitch - CREST_SEMITONES, pitch + CREST_SEMITONES)
    return this.guesser.guess(aim, this.allowedNotes)
  }

  private startSyllable(): void {
    const pitch = this.pitches.newest
    const key = this.guessKey()
    // A slur that landed during the consonant has already played this note.
    this.starts = !(this.sounding && this.noteSeconds < SYLLABLE_SECONDS && key === this.key)
    this.sounding = true
    this.slurred = false
    this.key = key
    this.centre = this.pitch = pitch
    this.waitedSeconds = this.noteSeconds = this.unreachedSeconds = 0
    this.lattice.reset()
    this.lattice.process(pitch, 0, 1)
  }

  private followNote(frame: VoiceFrame): void {
    const { lattice, allowedNotes, hopSeconds } = this
    lattice.process(this.pitch, Math.min(frame.dipDb, VOWEL_DB), 0)
    const isLanded = lattice.stillness > 0 && frame.dipDb < VOWEL_DB
    this.heldSeconds += hopSeconds
    const isSamePath = lattice.noteStep === 0
    if (isSamePath) this.centre = lattice.pitch
    const isInReach = Math.abs(this.pitch - (this.bendsToPitch ? this.key : this.centre)) <= this.reachSemitones
    const isSliding = this.unreachedSeconds > LONG_SLIDE_SECONDS
    if (!isInReach) this.unreachedSeconds += hopSeconds
    else if (isLanded || !isSliding) this.unreachedSeconds = 0

    if (!isSamePath && Math.abs(lattice.pitch - this.centre) >= LEAST_SLUR_SEMITONES) {
      if (isLanded) return this.slurToPitch()
    } else if (this.needsAnotherKey(isLanded)) return this.slurTo(nearestAllowedKey(this.centre, allowedNotes))
    if (isSliding && !isInReach) return this.slurToPitch()
  }

  /** Whether a scoop has settled where no bend will carry the note, or the scale has changed under it. */
  private needsAnotherKey(isLanded: boolean): boolean {
    const { allowedNotes, centre } = this
    if (allowedNotes !== NO_NOTES && !isAllowed(this.key, allowedNotes)) return true
    if (!isLanded || this.noteSeconds < SETTLED_SECONDS) return false
    if (Math.abs(this.pitch - centre) > CORRECTION_SEMITONES) return false
    const errorSemitones = Math.abs(centre - this.key)
    if (this.bendsToPitch) return errorSemitones > this.reachSemitones
    return errorSemitones - Math.abs(centre - nearestAllowedKey(centre, allowedNotes)) > CORRECTION_SEMITONES
  }

  private learnFromNote(): void {
    if (this.heldSeconds > SETTLED_SECONDS) this.guesser.learn(this.centre)
    this.heldSeconds = 0
  }

  private slurToPitch(): void {
    this.learnFromNote()
    this.centre = this.pitch
    this.lattice.hold(this.pitch)
    this.guesser.slur()
    this.slurTo(nearestAllowedKey(this.pitch, this.allowedNotes))
  }

  /** A scale can bring a slur back to the key that it left, and then the note goes on. */
  private slurTo(key: Int): void {
    if (key === this.key) return
    this.starts = this.slurred = true
    this.key = key
    this.noteSeconds = 0
  }
}
