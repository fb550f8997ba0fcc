import type { KitModel } from '../drums/model.js'
import { DrumSampler } from '../drums/sampler.js'
import { type DrumSounds, drumSoundsAt } from '../drums/sounds.js'
import type { Instrument } from '../instrument/instrument.js'
import type { MidiSink } from '../midi/sink.js'
import { MOST_SECTION_VOICES } from '../player/harmony.js'
import { type LineNote, MOST_LINES } from '../player/line-note.js'
import { hopSamplesAt } from '../voice/constants.js'
import { Core } from '../wasm/core.js'
import { readEngineStatus, writeEngineSetup, writeLineNote } from '../wasm/generated/core.js'
import { type Steps, copyInstrument, finish } from './instrument-copy.js'
import { copyKit } from './kit-copy.js'
import { type Lineup, mapLineup, soloOf } from './lineup.js'
import type { EngineSetup } from './setup.js'
import { EngineStatus } from './signal-path.js'

/** What an engine is made able to do. Each player takes memory and time to make, so leave out those not needed. */
export interface EngineOptions {
  /** How many notes of a Score or a keyboard can sound at once. */
  lines?: number
  /** How many voices a section can have beside the lead. */
  sectionVoices?: number
  /** False leaves the input unread, which saves most of the work when only notes are played. */
  hearsVoice?: boolean
}

/** Plays notes on an engine: a `TrackPlayer` or a `Keyboard`. */
export interface NoteSource {
  /** Called after each hop, to write the notes for the next. */
  advance(): void
}

/** Runs a `SignalPath` as WebAssembly. Its output does not depend on how the input is cut into blocks. */
export class Engine {
  /** How far the sound trails the voice, in mid-note. */
  readonly delaySeconds: number
  readonly hopSeconds: number
  readonly lineCount: number
  /** Called after each frame. */
  onFrame: (() => void) | undefined = undefined
  noteSource: NoteSource | undefined = undefined
  /** Undefined until `setDrumSounds`. */
  drums: DrumSampler | undefined = undefined
  /** The number by which `play` knows the lead's instrument. */
  instrumentId: number
  private readonly core: Core
  private drumVolumeDb = 0
  private drumRoomGain = 0
  private readonly statusAt: number
  private readonly lastStatus = new EngineStatus()
  /** The instruments that the constructor or `replaceLineup` took in, with their numbers. */
  private owned: Map<Instrument, number>
  /** A view of the core's memory, made again only when that has grown or a block's length has changed. */
  private right: Float32Array = new Float32Array(0)

  constructor(
    protected readonly sampleRateHz: number, instrument: Instrument, setup: EngineSetup, midiSink?: MidiSink,
    { lines = MOST_LINES, sectionVoices = MOST_SECTION_VOICES, hearsVoice = true }: EngineOptions = {},
  ) {
    const core = (this.core = new Core({
      onFrame: () => {
        this.noteSource?.advance()
        this.onFrame?.()
      },
      onHit: (key, force, sample) => this.drums?.strike(key, force, sample),
      onMidi: (status, data1, data2) => midiSink?.send(status, data1, data2),
    }))
    const id = (this.instrumentId = finish(this.load(instrument)))
    this.owned = new Map([[instrument, id]])
    writeEngineSetup(core.memory, core.call.nextSetup(), setup)
    const sendsMidi = midiSink !== undefined
    this.statusAt = core.allocate(
      () => core.call.startEngine(sampleRateHz, id, sendsMidi, lines, sectionVoices, hearsVoice),
    )
    this.delaySeconds = core.call.delaySeconds()
    this.hopSeconds = hopSamplesAt(sampleRateHz) / sampleRateHz
    this.lineCount = lines
    this.setDrumMix(setup)
  }

  /** The engine's meters at the last frame. The same object is returned each time. */
  get status(): EngineStatus {
    readEngineStatus(this.core.memory, this.statusAt, this.lastStatus)
    return this.lastStatus
  }

  /** How much more output comes before a note that is written now is heard. */
  get secondsToNextHop(): number {
    return this.core.call.samplesToNextFrame() / this.sampleRateHz
  }

  configure(setup: EngineSetup): void {
    const { memory, call } = this.core
    writeEngineSetup(memory, call.nextSetup(), setup)
    call.configure()
    this.setDrumMix(setup)
  }

  /** Has the voice play drums. A model with no sounds takes the kit away. */
  setKit(model: KitModel): void {
    copyKit(this.core, model)
  }

  /** Has drums be heard. On the audio thread, give sounds that are at the engine's rate already. */
  setDrumSounds(sounds: DrumSounds): void {
    this.drums = new DrumSampler(drumSoundsAt(sounds, this.sampleRateHz), this.core.samples.length)
    this.drums.setMix(this.drumVolumeDb, this.drumRoomGain)
  }

  /** Makes room for instruments that are loaded later. Growing the memory then could bring on a full collection. */
  reserve(byteCount: number): void {
    this.core.allocate(() => this.core.call.reserve(byteCount))
  }

  /** Takes in an instrument to keep, one at a time, and gives a number for it. The engine can play between steps. */
  load(instrument: Instrument): Steps<number> {
    return copyInstrument(this.core, instrument)
  }

  /** Changes at once to instruments that `load` has given. */
  seat({ lead, section, morphTo }: Lineup<number>): void {
    const { call } = this.core
    this.instrumentId = lead
    call.seatLead(lead, morphTo ?? 0)
    for (let voice = 0; voice < MOST_SECTION_VOICES; voice++) {
      call.seatSection(voice, section[Math.min(voice, section.length - 1)] ?? lead, morphTo ?? 0)
    }
  }

  /** Seats one instrument for all. */
  play(instrumentId: number): void {
    this.seat(soloOf(instrumentId))
  }

  /** Takes in and seats these instruments, and lets go of the last ones. It is too slow for the audio thread. */
  replaceLineup(lineup: Lineup<Instrument>): void {
    const last = this.owned
    this.owned = new Map()
    this.seat(mapLineup(lineup, (instrument) => {
      const id = last.get(instrument) ?? finish(this.load(instrument))
      last.delete(instrument)
      this.owned.set(instrument, id)
      return id
    }))
    for (const id of last.values()) this.core.call.releaseInstrument(id)
  }

  /** Sets what one line plays from the next hop on, while the setup has `playsNotes`. */
  writeNote(line: number, note: LineNote): void {
    writeLineNote(this.core.memory, this.core.call.lineNote(line) >>> 0, note)
  }

  /** Ends the sound and every MIDI note at once. */
  panic(): void {
    this.core.call.panic()
    this.drums?.damp()
  }

  /**
   * The arrays are of equal length, and `output` may be `input`.
   * @param right Makes the output stereo, with `output` as its left channel.
   */
  process(input: Float32Array, output: Float32Array, right?: Float32Array): void {
    const { core } = this
    if (input.length <= core.samples.length) return this.exchange(input, output, right)
    for (let from = 0; from < input.length; from += core.samples.length) {
      const to = from + core.samples.length
      this.exchange(input.subarray(from, to), output.subarray(from, to), right?.subarray(from, to))
    }
  }

  private setDrumMix({ mix, kit }: EngineSetup): void {
    this.drumVolumeDb = mix.mute || mix.bypass ? -Infinity : mix.volumeDb + kit.volumeDb
    this.drumRoomGain = mix.room
    this.drums?.setMix(this.drumVolumeDb, this.drumRoomGain)
  }

  /** Plays a block that is no longer than the core's. */
  protected exchange(input: Float32Array, output: Float32Array, right: Float32Array | undefined): void {
    const { core } = this
    core.samples.set(input)
    core.call.play(input.length, this.onFrame !== undefined || this.noteSource !== undefined, right !== undefined)
    core.refuseGrowth()
    output.set(core.firstSamples(input.length))
    if (right && this.right.length !== input.length) {
      this.right = core.floatsAt(core.call.rightSamples()).subarray(0, input.length)
    }
    right?.set(this.right)
    this.drums?.addTo(output, right)
  }
}
