import { LineReader, SPEAKING_SECONDS } from '../player/line-reader.js'
import type { Part, PartNote } from '../player/part.js'
import type { Engine, NoteSource } from './engine.js'

const NO_NOTES: readonly PartNote[] = []

/** Plays a part on an engine whose setup has `playsNotes`, as the engine runs. It makes no objects while it plays. */
export class TrackPlayer implements NoteSource {
  private readonly lines: LineReader[]
  private part: Part | null = null
  /** The part's time at the hop that `hops` counts from. Adding up hops' lengths would drift. */
  private originSeconds = 0
  private hops = 0

  constructor(private readonly engine: Engine) {
    this.lines = Array.from({ length: engine.lineCount }, () => new LineReader())
    engine.noteSource = this
    this.seek(0)
  }

  /** Goes on from the same time with another part, or with none. */
  setPart(part: Part | null): void {
    this.part = part
    this.open()
  }

  /** The engine's next sample is at this time of the part. A note that is under way there sounds. */
  seek(seconds: number): void {
    this.originSeconds = seconds + this.engine.secondsToNextHop + SPEAKING_SECONDS
    this.hops = 0
    this.open()
  }

  advance(): void {
    this.hops++
    this.write()
  }

  private get seconds(): number {
    return this.originSeconds + this.hops * this.engine.hopSeconds
  }

  private open(): void {
    const { lines, part } = this
    for (let line = 0; line < lines.length; line++) {
      lines[line].open(part?.lines[line] ?? NO_NOTES, part?.loopSeconds ?? Infinity, this.seconds)
    }
    this.write()
  }

  private write(): void {
    const { lines, engine, seconds } = this
    for (let line = 0; line < lines.length; line++) {
      if (lines[line].read(seconds)) engine.writeNote(line, lines[line].note)
    }
  }
}
