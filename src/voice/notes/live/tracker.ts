// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../../wasm/int.js'
import { CONCERT_A_HZ, hzToKey } from '../../../dsp/units.js'
import { NO_NOTES, isAllowed, nearestAllowedKey } from '../../../music/scale.js'
import type { VoiceFrame } from '../../frame.js'
import { LEAP_SEMITONES, LONGEST_HOLE_SECONDS, OCTAVE_SLIP_SECONDS, isOctave } from '../slips.js'
import { HeldPitch } from './held-pitch.js'
import { History } from './history.js'
import { KeyGuesser } from './key-guesser.js'
import { Syllables } from './syllables.js'

/** The two waits below are for a certainty of 0.5. At 0 they are this many times shorter, and at 1 longer. */
const CERTAINTY_SPAN = 3
/** A syllable is sent once its pitch has been this steady for this long... */
const STEADY_SECONDS = 0.011
const STEADY_SEMITONES = 0.16
/** ...and after this wait, as soon as it has a pitch at all. The demand eases on the way. */
const PATIENCE_SECONDS = 0.08
const ROUGH_SEMITONES = 1
/** A doubtful sound is a note after all when it outlasts a consonant. */
const CONSONANT_SECONDS = 0.15
/** A slur has landed when it moves no more than this in this time. Out of the bend's reach, a slow slide will do. */
const LANDED_SECONDS = 0.04
const LANDED_SEMITONES = 0.2
const SLIDING_SEMITONES = 0.5
/** Another key replaces the guess when it is this much nearer, so a singer between two keys stays on one. */
const CORRECTION_SEMITONES = 0.5
const LONGEST_SURVEY_SECONDS = 0.1

/** Decides, frame by frame and with no sight of what follows, when a note starts and on which key. */
export class LiveNoteTracker {
  sounding = false
  /** A note starts with this frame. */
  starts = false
  /** The note began on the syllable of the one before. */
  slurred = false
  key: Int = 0
  /** The sung pitch as a fractional key, held across slips. */
  pitch = 0
  readonly held: HeldPitch
  private readonly pitches: History
  private readonly syllables: Syllables
  private readonly guesser: KeyGuesser
  private readonly landedFrames: Int
  private steadyFrames: Int = 0
  private patienceSeconds = 0
  private tuningHz = CONCERT_A_HZ
  private allowedNotes: Int = NO_NOTES
  private reachSemitones = 0
  private bendsToPitch = true
  private voicedFrames: Int = 0
  private silentSeconds = 0
  /** Since a syllable seemed to begin, and since it last seemed doubtful. Both are 0 unless one waits to be sent. */
  private waitedSeconds = 0
  private clearSeconds = 0

  constructor(private readonly hopSeconds: number) {
    this.pitches = new History(LONGEST_SURVEY_SECONDS / hopSeconds)
    this.syllables = new Syllables(hopSeconds)
    this.held = new HeldPitch(hopSeconds, this.pitches)
    this.guesser = new KeyGuesser(this.pitches)
    this.landedFrames = Math.round(LANDED_SECONDS / hopSeconds) | 0
  }

  /**
   * @param certainty 0 decides soonest, and 1 waits to be sure.
   * @param reachSemitones A slide further than this from its key is a new note.
   * @param bendsToPitch Whether a bend will carry the note to the sung pitch. If not, a wrong key has to be replaced.
   */
  configure(
    certainty: number, tuningHz: number, allowedNotes: Int, reachSemitones: number, bendsToPitch: boolean,
  ): void {
    const stretch = CERTAINTY_SPAN ** (2 * certainty - 1)
    this.steadyFrames = Math.max(1, Math.round((stretch * STEADY_SECONDS) / this.hopSeconds) | 0)
    this.patienceSeconds = stretch * PATIENCE_SECONDS
    this.tuningHz = tuningHz
    this.allowedNotes = allowedNotes
    this.reachSemitones = reachSemitones
    this.bendsToPitch = bendsToPitch
  }

  /** Drops the note, and keeps what it has learnt of the singer. */
  endNote(): void {
    this.sounding = this.starts = false
    this.waitedSeconds = this.clearSeconds = 0
  }

  process(frame: VoiceFrame): void {
    const { pitches, syllables } = this
    this.starts = false
    syllables.process(frame, this.sounding)
    const isVoiced = frame.promptPitchHz > 0 && frame.promptPitchHz < Infinity
    this.voicedFrames = isVoiced ? Math.min(this.voicedFrames + 1, pitches.reach) : 0
    this.silentSeconds = isVoiced ? 0 : this.silentSeconds + this.hopSeconds
    if (this.silentSeconds > LONGEST_HOLE_SECONDS || syllables.hasEnded) this.endNote()
    if (!isVoiced) return

    const sung = hzToKey(frame.promptPitchHz, this.tuningHz)
    pitches.push(sung)
    if (Math.abs(sung - this.pitch) < LEAP_SEMITONES) this.pitch = sung

    if (!this.sounding || syllables.rises || this.waitedSeconds > 0) {
      if (this.isSyllableSure()) this.start(false)
    } else if (this.hasSlurLanded()) {
      this.start(true)
    } else if (!this.bendsToPitch) {
      this.correctKey()
    }
  }

  private isSyllableSure(): boolean {
    const { syllables, pitches } = this
    this.waitedSeconds += this.hopSeconds
    this.clearSeconds = syllables.isDoubtful ? 0 : this.clearSeconds + this.hopSeconds
    const hasLasted = this.waitedSeconds > CONSONANT_SECONDS
    if (hasLasted && this.survey(this.landedFrames) && pitches.spread < SLIDING_SEMITONES) return true
    if (this.clearSeconds < this.steadyFrames * this.hopSeconds || !this.survey(this.steadyFrames)) return false
    const impatience = this.clearSeconds / this.patienceSeconds
    if (impatience > 1) return pitches.spread < ROUGH_SEMITONES
    return !syllables.isClimbing && pitches.spread < STEADY_SEMITONES * (1 + impatience)
  }

  private hasSlurLanded(): boolean {
    const { held, pitches, syllables } = this
    const sung = pitches.newest
    // Where the bend does not go to the sung pitch, the key may be far from it without anything being lost.
    const bendSemitones = sung - (this.bendsToPitch ? this.key : held.centre)
    const hasLeapt = sung !== this.pitch
    const isInReach = !hasLeapt && Math.abs(bendSemitones) <= this.reachSemitones
    held.process(isInReach)
    this.guesser.learn(held)
    if (!held.hasLeft) return false
    // A singer moves to the next pitch during the consonant, and the note is its vowel.
    if ((syllables.dips || syllables.isDoubtful) && held.awaySeconds < CONSONANT_SECONDS) return false
    if (held.awaySeconds < OCTAVE_SLIP_SECONDS && isOctave(sung - this.pitch)) return false
    const mostSemitones = isInReach ? LANDED_SEMITONES : SLIDING_SEMITONES
    return this.survey(this.landedFrames) && pitches.spread < mostSemitones
  }

  /** Moves to the right key when a scoop has settled away from the guess, or the scale has changed under the note. */
  private correctKey(): void {
    const { allowedNotes } = this
    const { centre, settledSeconds } = this.held
    const isBanned = allowedNotes !== NO_NOTES && !isAllowed(this.key, allowedNotes)
    const errorSemitones = Math.abs(centre - this.key)
    const isSettled = settledSeconds >= LANDED_SECONDS && !this.syllables.dips
    if (!isBanned && (!isSettled || errorSemitones < CORRECTION_SEMITONES)) return
    const key = nearestAllowedKey(centre, allowedNotes)
    if (!isBanned && errorSemitones - Math.abs(centre - key) < CORRECTION_SEMITONES) return
    this.starts = this.slurred = true
    this.key = key
  }

  /** Surveys the pitch, unless the voice has not lasted that long. */
  private survey(frames: Int): boolean {
    if (this.voicedFrames > frames) this.pitches.survey(frames)
    return this.voicedFrames > frames
  }

  private start(isSlurred: boolean): void {
    const key = this.guesser.guess(this.allowedNotes, isSlurred)
    // A scale can bring a slur back to the key that it left, and then the note goes on.
    this.starts = !isSlurred || key !== this.key
    this.sounding = true
    this.slurred = isSlurred
    this.key = key
    this.pitch = this.pitches.newest
    this.waitedSeconds = this.clearSeconds = 0
    this.held.beginNote()
    this.syllables.beginNote()
  }
}
