import type { Drive } from '../instrument/drive.js'
import type { Instrument } from '../instrument/instrument.js'
import { type TemplateMap, mapOf } from '../instrument/template-map.js'
import { Gesture } from './gesture.js'
import { Note } from './note.js'

/** One held, and enough behind it that the fastest scat never cuts a damped one short. */
const NOTES = 4
/** A voice that is back within this long, with no onset, had only flickered: its note goes on. */
const FLICKER_SECONDS = 0.08

/** Plays one note at a time on an instrument, from a gesture. Call what happened, then `process`, once a hop. */
export class Player {
  readonly gesture = new Gesture()
  /** The hop that `process` last made. */
  readonly output: Float32Array
  private map: TemplateMap
  private readonly notes: Note[]
  private current: Note
  private noteNumber = -1

  constructor(sampleRateHz: number, hopSamples: number, instrument: Instrument) {
    this.map = mapOf(instrument)
    this.output = new Float32Array(hopSamples)
    this.notes = Array.from({ length: NOTES }, (_, index) => new Note(sampleRateHz, hopSamples, index + 1))
    this.current = this.notes[0]
  }

  get drive(): Drive {
    return this.map.drive
  }

  get isHolding(): boolean {
    return this.current.stage === 'held'
  }

  /** Whether `hold` would carry on a note, and not start one. */
  get canCarryOn(): boolean {
    return this.isHolding || (this.current.stage === 'released' && this.current.clock.releasedSeconds < FLICKER_SECONDS)
  }

  get templateIndex(): number {
    return this.current.templateIndex
  }

  /** A held note fades out, and the next `hold` starts it on the new instrument. */
  setInstrument(instrument: Instrument): void {
    if (instrument === this.map.instrument) return
    this.map = mapOf(instrument)
    this.damp()
  }

  /** Tongues or plucks. */
  attack(): void {
    this.noteNumber++
    if (this.canCarryOn && this.current.tongue(this.gesture, this.noteNumber)) return
    this.damp()
    this.current = this.quietest()
    this.current.start(this.map, this.gesture, this.noteNumber)
  }

  /** Keeps the note going, legato. */
  hold(): void {
    if (!this.canCarryOn) return this.attack()
    const held = this.current
    held.stage = 'held'
    if (!held.isMisplayed(this.gesture)) return
    this.current = this.quietest()
    this.current.start(this.map, this.gesture, this.noteNumber, held)
  }

  release(): void {
    if (this.isHolding) this.current.stage = 'released'
  }

  /** Stops the note as fast as can be done without a click. */
  damp(): void {
    if (this.current.stage !== 'silent') this.current.stage = 'damped'
  }

  process(): void {
    this.output.fill(0)
    for (let index = 0; index < NOTES; index++) this.notes[index].process(this.gesture, this.output)
  }

  /** The first silent note if there is one, so that few of them, and their memory, are in use. */
  private quietest(): Note {
    let quietest = this.notes[this.notes[0] === this.current ? 1 : 0]
    for (let index = 0; index < NOTES; index++) {
      const note = this.notes[index]
      if (note.stage === 'silent') return note
      if (note !== this.current && note.fadeDb < quietest.fadeDb) quietest = note
    }
    return quietest
  }
}
