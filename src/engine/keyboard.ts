import { MidiDecoder } from '../midi/decoder.js'
import type { SoundingKey } from '../midi/decoder-key.js'
import { ATTACK_PER_FORCE, SLUR_OVERLAP_SECONDS, TOGETHER_SECONDS } from '../midi/decoder-notes.js'
import type { MidiSink } from '../midi/sink.js'
import { LineNote, Touch } from '../player/line-note.js'
import type { Engine, NoteSource } from './engine.js'

/** One of the engine's lines, and the key that it plays. */
interface Line {
  readonly note: LineNote
  key: SoundingKey | undefined
  /** The key that was slurred from. It sounds again if it is still held once the overlap is too long for a slur. */
  slurredFrom: SoundingKey | undefined
}

/**
 * Plays an engine whose setup has `playsNotes` from a keyboard or a wind controller. It cannot know whether a key will
 * be let go soon, so a second key is slurred to at once, and the first comes back if both stay down.
 * It makes no objects as it plays.
 */
export class Keyboard implements MidiSink, NoteSource {
  private readonly decoder = new MidiDecoder({
    start: (key, channel) => {
      if (this.decoder.isDrums(channel)) this.engine.drums?.strike(key.key, key.force, 0)
      else this.start(key)
    },
    change: (key) => this.write(this.lineOf(key)),
    end: (key) => this.end(key),
  })
  private readonly lines: Line[]

  constructor(private readonly engine: Engine) {
    this.lines = Array.from(
      { length: engine.lineCount }, () => ({ note: new LineNote(), key: undefined, slurredFrom: undefined }),
    )
    engine.noteSource = this
  }

  send(status: number, data1: number, data2: number): void {
    this.decoder.send(status, data1, data2)
  }

  /** Lets go of every key, pedal and wheel. */
  panic(): void {
    this.decoder.reset()
  }

  advance(): void {
    const { decoder, lines } = this
    decoder.seconds += this.engine.hopSeconds
    for (let line = 0; line < lines.length; line++) {
      const { key, slurredFrom } = lines[line]
      if (!key || !slurredFrom || decoder.seconds - key.startSeconds < SLUR_OVERLAP_SECONDS) continue
      lines[line].slurredFrom = undefined
      this.play(this.freeLine(), slurredFrom, false)
    }
  }

  private start(key: SoundingKey): void {
    const { lines, decoder } = this
    let soundingCount = 0
    let held = 0
    for (let line = 0; line < lines.length; line++) {
      if (lines[line].key === undefined) continue
      soundingCount++
      held = line
    }
    const from = lines[held].key
    const isLegato = soundingCount === 1 && from?.isDown && decoder.seconds - from.startSeconds > TOGETHER_SECONDS
    if (!isLegato || from.key === key.key) return this.play(this.freeLine(), key, false)
    lines[held].slurredFrom = from
    this.play(held, key, true)
  }

  private end(key: SoundingKey): void {
    for (let line = 0; line < this.lines.length; line++) {
      if (this.lines[line].slurredFrom === key) this.lines[line].slurredFrom = undefined
    }
    const line = this.lineOf(key)
    if (line < 0) return
    const { slurredFrom } = this.lines[line]
    this.lines[line].key = this.lines[line].slurredFrom = undefined
    // A trill over a held key goes back to that key.
    if (slurredFrom) this.play(line, slurredFrom, true)
    else this.write(line)
  }

  private play(line: number, key: SoundingKey, slurred: boolean): void {
    const { note } = this.lines[line]
    this.lines[line].key = key
    note.serial++
    note.slurred = slurred
    note.key = key.key
    note.force = key.force
    note.attack = ATTACK_PER_FORCE * Math.max(0, key.force)
    note.effort = note.bendSemitones = NaN
    this.write(line)
  }

  private write(line: number): void {
    if (line < 0) return
    const { note, key } = this.lines[line]
    note.touch = key ? Touch.Held : Touch.Released
    if (key) {
      // The player shapes a note until a controller has something to say of it.
      if (key.effort !== note.force || !Number.isNaN(note.effort)) note.effort = key.effort
      if (key.bendSemitones !== 0 || !Number.isNaN(note.bendSemitones)) note.bendSemitones = key.bendSemitones
      note.vibrato = key.vibrato
      note.vowel = key.vowel
    }
    this.engine.writeNote(line, note)
  }

  private lineOf(key: SoundingKey): number {
    for (let line = 0; line < this.lines.length; line++) if (this.lines[line].key === key) return line
    return -1
  }

  /** The first line with no key, or else the one whose key is oldest. */
  private freeLine(): number {
    const { lines } = this
    let oldest = 0
    for (let line = 0; line < lines.length; line++) {
      const { key } = lines[line]
      if (key === undefined) return line
      if (key.startSeconds < (lines[oldest].key as SoundingKey).startSeconds) oldest = line
    }
    lines[oldest].slurredFrom = undefined
    return oldest
  }
}
