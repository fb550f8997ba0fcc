// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import type { Behaviour } from '../instrument/behaviour.js'
import type { TemplateMap } from '../instrument/template-map.js'
import { Gesture } from './gesture.js'
import { Note, Stage } from './note.js'

/** One held, and enough behind it that the fastest scat never cuts a damped one short. */
const NOTES = 4
/** A voice that is back within this long, with no onset, had only flickered: its note goes on. */
const FLICKER_SECONDS = 0.08

/** Plays one note at a time on an instrument, from a gesture. Call what happened, then `process`, once a hop. */
export class Synth {
  readonly gesture = new Gesture()
  /** The hop that `process` last made. */
  readonly output: Float32Array
  private readonly notes: Note[] = []
  private current: Note
  private noteNumber: Int = -1

  constructor(sampleRateHz: number, hopSamples: Int, private map: TemplateMap) {
    this.output = new Float32Array(hopSamples)
    for (let seed = 1; seed <= NOTES; seed++) this.notes.push(new Note(sampleRateHz, hopSamples, seed))
    this.current = this.notes[0]
  }

  get behaviour(): Behaviour {
    return this.map.behaviour
  }

  get isHolding(): boolean {
    return this.current.stage === Stage.Held
  }

  /** Whether `hold` would carry on a note, and not start one. */
  get canCarryOn(): boolean {
    const { stage, clock } = this.current
    return stage === Stage.Held || (stage === Stage.Released && clock.releasedSeconds < FLICKER_SECONDS)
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
    held.stage = Stage.Held
    if (!held.isMisplayed(this.gesture)) return
    this.current = this.quietest()
    this.current.start(this.map, this.gesture, this.noteNumber, held)
  }

  release(): void {
    if (this.isHolding) this.current.stage = Stage.Released
  }

  /** Stops the note as fast as can be done without a click. */
  damp(): void {
    if (this.current.stage !== Stage.Silent) this.current.stage = Stage.Damped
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
      if (note.stage === Stage.Silent) return note
      if (note !== this.current && note.fadeDb < quietest.fadeDb) quietest = note
    }
    return quietest
  }
}
