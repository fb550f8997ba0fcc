// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import type { Behaviour } from '../instrument/behaviour.js'
import type { TemplateMap } from '../instrument/template-map.js'
import { Gesture } from './gesture.js'
import { NotePhase, SoundingNote } from './sounding-note.js'
import type { SynthTools } from './synth-tools.js'

/** One held, and enough behind it that the fastest scat never cuts a damped one short. */
const NOTES = 4
/** A voice that is back within this long, with no onset, had only flickered: its note goes on. */
const FLICKER_SECONDS = 0.08

/** Plays one note at a time on an instrument, from a gesture. Call what happened, then `process`, once a hop. */
export class Synth {
  readonly gesture = new Gesture()
  /** The hop that `process` last made. */
  readonly output: Float32Array
  private readonly notes: SoundingNote[] = []
  private current: SoundingNote
  private noteNumber: Int

  /** @param seat Synths that sound together each have their own, and so their own noise and order of takes. */
  constructor(tools: SynthTools, public map: TemplateMap, seat: Int = 0) {
    this.noteNumber = seat - 1
    this.output = new Float32Array(tools.hopSamples)
    for (let index = 1; index <= NOTES; index++) {
      this.notes.push(new SoundingNote(tools, seat * NOTES + index))
    }
    this.current = this.notes[0]
  }

  get behaviour(): Behaviour {
    return this.map.behaviour
  }

  get isSilent(): boolean {
    for (let index = 0; index < NOTES; index++) if (this.notes[index].phase !== NotePhase.Silent) return false
    return true
  }

  get isHolding(): boolean {
    return this.current.phase === NotePhase.Held
  }

  /** Whether `hold` would carry on a note, and not start one. */
  get canCarryOn(): boolean {
    const { phase, clock } = this.current
    return phase === NotePhase.Held || (phase === NotePhase.Released && clock.releasedSeconds < FLICKER_SECONDS)
  }

  get templateIndex(): Int {
    return this.current.templateIndex
  }

  /** A held note fades out, and the next `hold` starts it on the new instrument. */
  setInstrument(map: TemplateMap): void {
    if (map === this.map) return
    this.map = map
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
    held.phase = NotePhase.Held
    if (!held.isMisplayed(this.gesture)) return
    this.current = this.quietest()
    this.current.start(this.map, this.gesture, this.noteNumber, held)
  }

  release(): void {
    if (this.isHolding) this.current.phase = NotePhase.Released
  }

  /** Stops the note as fast as can be done without a click. */
  damp(): void {
    if (this.current.phase !== NotePhase.Silent) this.current.phase = NotePhase.Damped
  }

  process(): void {
    this.output.fill(0)
    for (let index = 0; index < NOTES; index++) this.notes[index].process(this.gesture, this.output)
  }

  /** The first silent note if there is one, so that few of them, and their memory, are in use. */
  private quietest(): SoundingNote {
    let quietest = this.notes[this.notes[0] === this.current ? 1 : 0]
    for (let index = 0; index < NOTES; index++) {
      const note = this.notes[index]
      if (note.phase === NotePhase.Silent) return note
      if (note !== this.current && note.fadeDb < quietest.fadeDb) quietest = note
    }
    return quietest
  }
}
