import { clamp } from '../../../dsp/math.js'
import { SILENCE_DB, hzToKey } from '../../../dsp/units.js'
import type { VoiceFrame } from '../../frame.js'
import { SyllableCues } from '../cues.js'
import { sonorityDb } from '../sonority.js'

/** Every second frame is as fine as a MIDI bend needs, and keeps an hour to a few tens of megabytes. */
const FRAMES_PER_ROW = 2
/** With hindsight, the cues see this much of each new vowel, and then this much more. */
const VOWEL_SECONDS = 0.05
const LATER_SECONDS = 0.08
const FIRST_CAPACITY = 4096
const COLUMNS = [
  'pitch',
  'periodicity',
  'energyDb',
  'sonorityDb',
  'strength',
  'brightness',
  'attack',
  'f1Hz',
  'f2Hz',
  'breathiness',
  'roughness',
] as const

/** What a whole take's notes are found from: a row about every 5 ms, in columns that are longer than `length`. */
export class VoiceTrack {
  readonly stepSeconds: number
  length = 0
  /** A fractional key, or NaN where unvoiced. */
  pitch = new Float32Array(FIRST_CAPACITY)
  periodicity = new Float32Array(FIRST_CAPACITY)
  energyDb = new Float32Array(FIRST_CAPACITY)
  sonorityDb = new Float32Array(FIRST_CAPACITY)
  /** That of the cues to a syllable that starts in the row. */
  strength = new Float32Array(FIRST_CAPACITY)
  brightness = new Float32Array(FIRST_CAPACITY)
  /** The `attackUnvoiceness` of the last syllable. */
  attack = new Float32Array(FIRST_CAPACITY)
  f1Hz = new Float32Array(FIRST_CAPACITY)
  f2Hz = new Float32Array(FIRST_CAPACITY)
  breathiness = new Float32Array(FIRST_CAPACITY)
  roughness = new Float32Array(FIRST_CAPACITY)
  private startSeconds = 0
  private frameCount = 0
  private readonly cues: SyllableCues

  constructor(
    hopSeconds: number,
    private readonly tuningHz: number,
  ) {
    this.stepSeconds = FRAMES_PER_ROW * hopSeconds
    this.cues = new SyllableCues(this.stepSeconds, VOWEL_SECONDS, LATER_SECONDS)
  }

  add(frame: VoiceFrame): void {
    if (this.frameCount++ % FRAMES_PER_ROW !== 0) return
    if (this.length === 0) this.startSeconds = frame.timeSeconds
    if (this.length === this.pitch.length) this.grow()
    this.cues.process(frame)
    const row = this.length++
    this.pitch[row] = frame.pitchHz > 0 && frame.pitchHz < Infinity ? hzToKey(frame.pitchHz, this.tuningHz) : NaN
    this.periodicity[row] = frame.periodicity
    this.energyDb[row] = frame.energyDb
    this.sonorityDb[row] = clamp(sonorityDb(frame) || 0, SILENCE_DB, 0)
    // The new vowel's first row, and one more, since the levels are a row ahead of the settled pitch and its time.
    this.strength[Math.max(0, row + 2 - this.cues.delaySteps)] = this.cues.strength || 0
    this.brightness[row] = frame.brightness
    this.attack[row] = frame.attackUnvoiceness
    this.f1Hz[row] = frame.f1Hz
    this.f2Hz[row] = frame.f2Hz
    this.breathiness[row] = frame.breathiness
    this.roughness[row] = frame.roughness
  }

  readTimbre(row: number, frame: VoiceFrame): void {
    frame.brightness = this.brightness[row]
    frame.f1Hz = this.f1Hz[row]
    frame.f2Hz = this.f2Hz[row]
    frame.breathiness = this.breathiness[row]
    frame.roughness = this.roughness[row]
  }

  secondsAt(row: number): number {
    return Math.max(0, this.startSeconds + row * this.stepSeconds)
  }

  /** At least one. */
  rowsIn(seconds: number): number {
    return Math.max(1, Math.round(seconds / this.stepSeconds))
  }

  private grow(): void {
    for (const name of COLUMNS) {
      const larger = new Float32Array(2 * this.length)
      larger.set(this[name])
      this[name] = larger
    }
  }
}
