// Turns what is sung or played during a loop into notes. Their times are the audio thread's, less the delays, so that a
// note that was in time with the click lies on the click.
import { BurstLog } from '../../drums/burst-log.js'
import { HopReader } from '../../drums/hop-reader.js'
import type { KitModel } from '../../drums/model.js'
import type { KitSetup } from '../../drums/setup.js'
import { withDrums } from '../../drums/take-hits.js'
import { sungEffort } from '../../engine/expression.js'
import type { Settings } from '../../engine/settings.js'
import { scoreOfTake } from '../../engine/take-score.js'
import { MidiDecoder } from '../../midi/decoder.js'
import { NoteCollector } from '../../midi/decoder-notes.js'
import { lengthSeconds, retimed } from '../../score/notes.js'
import type { Note } from '../../score/score.js'
import { VoiceTrack } from '../../voice/notes/take/track.js'
import { type SingerLevels, voiceSetup } from '../../voice/setup.js'
import { BLOCK_SAMPLES } from '../audio/records.js'
import type { KeyRelay } from '../key-relay.js'
import { AttackTimer } from './attack-timer.js'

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

export interface Captured {
  notes: readonly Note[]
  hits: readonly Note[]
}

export interface Capture {
  add(input: VoiceBlock | KeyMessage): void
  /** The notes so far. It can be called again as more comes. */
  notes(nowSeconds: number, kit: KitSetup): Captured
}

export class VoiceCapture implements Capture {
  private readonly reader: HopReader
  private readonly log: BurstLog | undefined
  private readonly track: VoiceTrack
  private readonly attacks: AttackTimer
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
    private readonly model: KitModel | undefined,
  ) {
    this.reader = new HopReader(sampleRateHz, voiceSetup(settings, singer))
    this.log = model && new BurstLog(sampleRateHz)
    this.track = new VoiceTrack(this.reader.hopSeconds, settings.tuningHz)
    this.attacks = new AttackTimer(sampleRateHz)
  }

  /** Blocks that never arrived become silence, so that the rest stays in its place. */
  add(input: VoiceBlock | KeyMessage): void {
    if (!('samples' in input)) return
    this.firstSeconds ??= input.seconds
    const index = Math.round(((input.seconds - this.firstSeconds) * this.sampleRateHz) / BLOCK_SAMPLES)
    while (this.dynamics.length < index) this.read(new Float32Array(BLOCK_SAMPLES), 0)
    this.read(input.samples, input.dynamics)
  }

  notes(_nowSeconds: number, kit: KitSetup): Captured {
    const { log, model } = this
    const shift = (this.firstSeconds ?? 0) - this.roundTripSeconds
    const placed = (note: Note): Note => retimed(note, (seconds) => seconds + shift)
    const sung = scoreOfTake(this.track, REACH_SEMITONES)
    const { tracks } = log && model && kit.playsDrums ? withDrums(sung, log.bursts, model, kit) : sung
    const notes = tracks[0].notes.map((note) => placed(this.attacks.timed(this.asLoudAsLive(note))))
    return { notes, hits: tracks.at(1)?.notes.map(placed) ?? [] }
  }

  private read(samples: Float32Array, dynamics: number): void {
    this.dynamics.push(dynamics)
    this.attacks.add(samples)
    this.reader.read(samples, (frame) => {
      this.track.add(frame)
      this.log?.add(this.reader.hop, frame)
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

  constructor(keyboard: KeyRelay) {
    keyboard.repeatSetUp({ send: (...bytes) => this.messages.push({ seconds: 0, bytes }) })
  }

  add(input: VoiceBlock | KeyMessage): void {
    if ('bytes' in input) this.messages.push(input)
  }

  notes(nowSeconds: number): Captured {
    const collector: NoteCollector = new NoteCollector((channel) => Number(decoder.isDrums(channel)))
    const decoder = new MidiDecoder(collector)
    for (const { seconds, bytes } of this.messages) {
      collector.seconds = decoder.seconds = seconds
      decoder.send(...bytes)
    }
    collector.seconds = nowSeconds
    decoder.reset()
    const parts = new Map(collector.finish(Boolean))
    return { notes: parts.get(0) ?? [], hits: parts.get(1) ?? [] }
  }
}
