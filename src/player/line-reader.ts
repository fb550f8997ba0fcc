import { valueAt } from '../score/curve.js'
import { LineNote, Touch } from './line-note.js'
import type { PartNote } from './part.js'

/** A note takes about this long to speak, so it is begun that much early, as a player does. */
export const SPEAKING_SECONDS = 0.003

/** Reads one line of a part at rising times. It makes no objects, so it can run on the audio thread. */
export class LineReader {
  readonly note = new LineNote()
  private notes: readonly PartNote[] = []
  private loopSeconds = Infinity
  private current: PartNote | undefined
  private nextIndex = 0
  /** The time of the loop's start, for the current note and for the next. */
  private lapSeconds = 0
  private nextLapSeconds = 0

  /** Starts again, so that the next `read` may be of any time from `seconds` on. */
  open(notes: readonly PartNote[], loopSeconds: number, seconds: number): void {
    this.notes = notes
    this.loopSeconds = loopSeconds
    this.current = undefined
    this.nextIndex = 0
    // The lap before may have left a note ringing.
    const laps = Math.floor(seconds / loopSeconds) - 1
    this.nextLapSeconds = laps > 0 ? laps * loopSeconds : 0
  }

  /** Brings `note` to this time. Returns false if it is as it was. */
  read(seconds: number): boolean {
    const { note } = this
    this.moveOn(seconds)
    const { current } = this
    const time = seconds - this.lapSeconds
    const wasTouch = note.touch
    if (current === undefined) note.touch = Touch.Released
    else if (time >= current.stopSeconds) note.touch = Touch.Stopped
    else if (time >= current.endSeconds && !current.slursOn) note.touch = Touch.Released
    else this.hold(current, time)
    return note.touch === Touch.Held || note.touch !== wasTouch
  }

  private moveOn(seconds: number): void {
    const { notes, note } = this
    while (this.nextIndex < notes.length && notes[this.nextIndex].startSeconds + this.nextLapSeconds <= seconds) {
      note.slurred = this.current !== undefined && notes[this.nextIndex].slurred
      note.serial++
      this.current = notes[this.nextIndex++]
      this.lapSeconds = this.nextLapSeconds
      if (this.nextIndex < notes.length) continue
      this.nextIndex = 0
      this.nextLapSeconds += this.loopSeconds
    }
  }

  private hold(current: PartNote, time: number): void {
    const { note } = this
    const { bendSemitones, effort, vibrato, brightness, breathiness, roughness, vowel, openness } = current.curves
    const place = (time - current.startSeconds) / (current.endSeconds - current.startSeconds)
    const bend = bendSemitones ? valueAt(bendSemitones, place) : NaN
    const slides = place < current.scoopEnd || (place >= current.fallStart && current.fallStart < 1)
    note.touch = Touch.Held
    note.key = current.meantKey
    note.force = current.force
    note.attack = current.attack
    note.remainingSeconds = current.slursOn ? Infinity : current.endSeconds - time
    note.bendSemitones = bend + current.key - current.meantKey
    note.slideSemitones = slides ? bend - current.centreSemitones : 0
    note.effort = effort ? valueAt(effort, place) : NaN
    note.vibrato = vibrato ? valueAt(vibrato, place) : 0
    note.brightness = brightness ? valueAt(brightness, place) : 0
    note.breathiness = breathiness ? valueAt(breathiness, place) : 0
    note.roughness = roughness ? valueAt(roughness, place) : 0
    note.vowel = vowel ? valueAt(vowel, place) : NaN
    note.openness = openness ? valueAt(openness, place) : NaN
  }
}
