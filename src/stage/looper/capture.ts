// Turns what is sung or played during a loop into notes. Their times are the audio thread's, less the delays, so that a
// note that was in time with the click lies on the click.
import { sungEffort } from '../../engine/expression.js'
import type { Settings } from '../../engine/settings.js'
import { scoreOfTake } from '../../engine/take-score.js'
import { MidiDecoder } from '../../midi/decoder.js'
import { NoteCollector } from '../../midi/decoder-notes.js'
import { lengthSeconds } from '../../score/notes.js'
import type { Note } from '../../score/score.js'
import { FrameReader } from '../../voice/frame-reader.js'
import { VoiceTrack } from '../../voice/notes/take/track.js'
import { type SingerLevels, voiceSetup } from '../../voice/setup.js'
import { BLOCK_SAMPLES } from '../audio/records.js'
import { retimed } from './layer.js'

/** A fall or a doit as wide as this stays in its note, as it does when it is played live. */
const REACH_SEMITONES = 12
/** A live pluck is as hard as its note begins, however the voice swells later. */
const PLUCK_SECONDS = 0.12

export interface VoiceBlock {
  seconds: number
  samples: Float32Array
  /** The voice's level on the singer's scale, as the live engine had it by the end of the block. */
  dynamics: number
}

export interface KeyMessage {
  seconds: number
  bytes: [status: number, data1: number, data2: number]
}

export interface Capture {
  add(input: VoiceBlock | KeyMessage): void
  /** The notes so far. It can be called again as more comes. */
  notes(nowSeconds: number): readonly Note[]
}

export class VoiceCapture implements Capture {
  private readonly reader: FrameReader
  private readonly track: VoiceTrack
  private firstSeconds: number | undefined
  /** One for each block. */
  private readonly dynamics: number[] = []
  /** How long after its instant a frame is known. */
  private lagSeconds = 0

  constructor(
    private readonly sampleRateHz: number,
    settings: Settings,
    singer: SingerLevels | undefined,
    private readonly roundTripSeconds: number,
  ) {
    this.reader = new FrameReader(sampleRateHz, voiceSetup(settings, singer))
    this.track = new VoiceTrack(this.reader.hopSeconds, settings.tuningHz)
  }

  /** Blocks that never arrived become silence, so that the rest stays in its place. */
  add(input: VoiceBlock | KeyMessage): void {
    if (!('samples' in input)) return
    this.firstSeconds ??= input.seconds
    const index = Math.round(((input.seconds - this.firstSeconds) * this.sampleRateHz) / BLOCK_SAMPLES)
    while (this.dynamics.length < index) this.read(new Float32Array(BLOCK_SAMPLES), 0)
    this.read(input.samples, input.dynamics)
  }

  notes(): readonly Note[] {
    const shift = (this.firstSeconds ?? 0) - this.roundTripSeconds
    const [{ notes }] = scoreOfTake(this.track, REACH_SEMITONES).tracks
    return notes.map((note) => retimed(this.asLoudAsLive(note), (seconds) => seconds + shift))
  }

  private read(samples: Float32Array, dynamics: number): void {
    this.dynamics.push(dynamics)
    this.reader.read(samples, (frame) => {
      this.track.add(frame)
      this.lagSeconds = frame.knownAtSeconds - frame.timeSeconds
    })
  }

  /** A take's effort is on a scale of its own. A loop must be as loud as it was live, a moment before. */
  private asLoudAsLive(note: Note): Note {
    const { stepSeconds } = this.track
    const values = Array.from({ length: Math.max(1, Math.round(lengthSeconds(note) / stepSeconds)) }, (_, row) => {
      const seconds = note.startSeconds + row * stepSeconds + this.lagSeconds
      const block = Math.min(this.dynamics.length - 1, Math.floor((seconds * this.sampleRateHz) / BLOCK_SAMPLES))
      return sungEffort(this.dynamics[block], 0)
    })
    const force = Math.max(...values.slice(0, this.track.rowsIn(PLUCK_SECONDS)))
    return { ...note, force, curves: { ...note.curves, effort: { values } } }
  }
}

export class KeyCapture implements Capture {
  private readonly messages: KeyMessage[] = []

  add(input: VoiceBlock | KeyMessage): void {
    if ('bytes' in input) this.messages.push(input)
  }

  notes(nowSeconds: number): readonly Note[] {
    const collector: NoteCollector = new NoteCollector((channel) => Number(decoder.isDrums(channel)))
    const decoder = new MidiDecoder(collector)
    for (const { seconds, bytes } of this.messages) {
      collector.seconds = decoder.seconds = seconds
      decoder.send(...bytes)
    }
    collector.seconds = nowSeconds
    decoder.reset()
    return collector.finish(Boolean).find(([isDrums]) => !isDrums)?.[1] ?? []
  }
}
