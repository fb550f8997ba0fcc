// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../../wasm/int.js'
import { smoothing } from '../../../dsp/math.js'
import { SILENCE_DB } from '../../../dsp/units.js'
import type { VoiceFrame } from '../../frame.js'
import { Sonority } from '../sonority.js'
import { History } from './history.js'

const SMOOTHING_SECONDS = 0.008
/** A syllable's sonority rises this much this fast. A crescendo or a change of vowel is slower. */
const RISE_DB = 5
const RISE_SECONDS = 0.055
/** Where the level flutters, as in a growl or over an accompaniment, a rise must stand out from that too. */
const RISE_PER_FLUTTER = 2
/** A rise is over once it is down to this. */
const FLAT_DB = 2
/** A rise with no dip before it is the note's own swell, unless it is as large as that from a hum to a vowel. */
const LEAST_FALL_DB = 2
const UNMISTAKABLE_RISE_DB = 12
/** A rise this soon after a note-on still belongs to that note. */
const ATTACK_SECONDS = 0.11
/** While the level climbs this fast, the note's velocity cannot be told. */
const CLIMB_DB = 1
const CLIMB_SECONDS = 0.008
/** The note's levels follow the voice this slowly, so that a consonant dips under them and a diminuendo does not. */
const FOLLOWING_SECONDS = 0.35
const DIP_DB = 4
const ENDED_DB = 14
/** A sound this far under the last note is likelier its echo or a consonant. The bar sinks as a live room dies away. */
const ECHO_DB = 7
const ECHO_DB_PER_SECOND = 30
/** A clear sound with an attack of its own is no echo, so a soft note after a loud one is not kept waiting. */
const OWN_ATTACK_DB = 20
const CLEAR = 0.03
/** A sound that is noisy, and much noisier than this singer's notes, is doubtful at any level. */
const NOISY = 0.08
const NOISIER = 2
const HABIT_SECONDS = 1

/** Follows the sonority of the voice, and says what it suggests about the note that is sounding. */
export class Syllables {
  /** A new syllable seems to begin. */
  rises = false
  isClimbing = false
  /** The voice is in a consonant. */
  dips = false
  /** The voice has stopped, and what is left of its pitch is the room's. */
  hasEnded = false
  /** This sound is no good reason for a note. */
  isDoubtful = false
  private readonly sonority = new Sonority()
  private readonly levels: History
  private readonly energies: History
  private readonly riseFrames: Int
  private readonly climbFrames: Int
  private readonly smoothingRate: number
  // Sonority, and the same without the spectrum's shape, so that closing to a hum is not taken for an ending.
  private levelDb = SILENCE_DB
  private toneDb = SILENCE_DB
  private noteLevelDb = SILENCE_DB
  private noteToneDb = SILENCE_DB
  private echoToneDb = SILENCE_DB
  private noise = 0
  private usualNoise = 0
  private flutterDb = 0
  private noteSeconds = 0
  private isArmed = true

  constructor(private readonly hopSeconds: number) {
    this.riseFrames = Math.round(RISE_SECONDS / hopSeconds) | 0
    this.climbFrames = Math.round(CLIMB_SECONDS / hopSeconds) | 0
    this.levels = new History(this.riseFrames)
    this.energies = new History(this.climbFrames)
    this.smoothingRate = smoothing(hopSeconds, SMOOTHING_SECONDS)
  }

  beginNote(): void {
    this.noteSeconds = 0
    this.noteLevelDb = this.noteToneDb = SILENCE_DB
    this.isArmed = false
  }

  process(frame: VoiceFrame, isSounding: boolean): void {
    const { levels, energies, sonority } = this
    sonority.process(frame)
    this.levelDb += this.smoothingRate * (sonority.levelDb - this.levelDb)
    this.toneDb += this.smoothingRate * (sonority.levelDb - sonority.shapeDb - this.toneDb)
    this.noise = frame.periodicity > 0 ? Math.max(0, 1 - frame.periodicity) : 1
    this.echoToneDb -= ECHO_DB_PER_SECOND * this.hopSeconds
    levels.push(this.levelDb)
    energies.push(frame.energyDb)
    energies.survey(this.climbFrames)
    this.isClimbing = frame.energyDb - energies.lowest > CLIMB_DB
    levels.survey(this.riseFrames)
    if (this.levelDb - levels.lowest > OWN_ATTACK_DB && this.noise < CLEAR) this.echoToneDb = SILENCE_DB
    const isEcho = this.toneDb < this.echoToneDb - ECHO_DB
    this.isDoubtful = isEcho || this.noise > Math.max(NOISY, NOISIER * this.usualNoise)
    this.rises = this.dips = this.hasEnded = false
    if (isSounding) this.followNote()
  }

  private followNote(): void {
    const { levels, levelDb, toneDb, hopSeconds } = this
    this.noteSeconds += hopSeconds
    const riseDb = levelDb - levels.lowest
    this.isArmed ||= riseDb < FLAT_DB
    this.echoToneDb = Math.max(this.echoToneDb, this.noteToneDb)
    if (this.noteSeconds < ATTACK_SECONDS) {
      this.noteLevelDb = Math.max(this.noteLevelDb, levelDb)
      this.noteToneDb = Math.max(this.noteToneDb, toneDb)
    } else {
      this.noteLevelDb += ((levelDb - this.noteLevelDb) * hopSeconds) / FOLLOWING_SECONDS
      this.noteToneDb += ((toneDb - this.noteToneDb) * hopSeconds) / FOLLOWING_SECONDS
      const neededDb = this.noteLevelDb - levels.lowest > LEAST_FALL_DB ? RISE_DB : UNMISTAKABLE_RISE_DB
      this.rises = this.isArmed && riseDb > neededDb + RISE_PER_FLUTTER * this.flutterDb
    }
    this.dips = levelDb < this.noteLevelDb - DIP_DB
    this.hasEnded = toneDb < this.noteToneDb - ENDED_DB
    if (this.dips) return
    this.usualNoise += ((this.noise - this.usualNoise) * hopSeconds) / HABIT_SECONDS
    this.flutterDb += ((Math.abs(this.sonority.levelDb - levelDb) - this.flutterDb) * hopSeconds) / HABIT_SECONDS
  }
}
