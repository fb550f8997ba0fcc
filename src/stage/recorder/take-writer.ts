import { MidiLog } from '../../midi/log.js'
import type { MidiSink } from '../../midi/sink.js'
import { BLOCK, BLOCK_SAMPLES, samplesAt } from '../audio/records.js'
import type { TakeFolder } from '../host.js'
import { MidiTrack } from './midi-track.js'
import { WavTrack } from './wav-track.js'

export const TAKE_FILES = {
  voice: 'voice.wav',
  instrument: 'instrument.wav',
  sent: 'sent.mid',
  transcription: 'transcription.mid',
  loopsAudio: 'loops.wav',
  loopsMidi: 'loops.mid',
  loopsProject: 'loops.scatsynth',
} as const

/** The most that is lost if the process is killed. */
const FLUSH_SECONDS = 0.25

export interface TakeSetup {
  sampleRateHz: number
  /** Is taken out of the instrument's track, so that it lies on the voice. */
  engineDelaySeconds: number
  /** The voice comes this much later than the loops that it is sung to, so they are delayed to meet it. */
  roundTripSeconds: number
  /** Of the instrument's track. */
  channelCount: 1 | 2
}

/** One recording of the voice, the instrument, the loops and the MIDI, in files that start at the same instant. */
export class TakeWriter implements MidiSink {
  /** The messages again, to be written at the take's tempo once that is known. */
  readonly log = new MidiLog()
  private readonly midi: MidiTrack
  private readonly voice: WavTrack
  private readonly instrument: WavTrack
  /** Made when a loop is first heard. */
  private loops: WavTrack | undefined
  private firstIndex: number | undefined
  private blockCount = 0
  private flushedSeconds = 0

  constructor(
    readonly folder: TakeFolder,
    readonly setup: TakeSetup,
  ) {
    const { sampleRateHz, engineDelaySeconds, channelCount } = setup
    const delaySamples = Math.round(engineDelaySeconds * sampleRateHz)
    this.voice = new WavTrack(folder, TAKE_FILES.voice, sampleRateHz, 1)
    this.instrument = new WavTrack(folder, TAKE_FILES.instrument, sampleRateHz, channelCount, delaySamples)
    this.midi = new MidiTrack(folder, TAKE_FILES.sent)
  }

  get seconds(): number {
    return (this.blockCount * BLOCK_SAMPLES) / this.setup.sampleRateHz
  }

  /** When the take began, by the audio thread's time. */
  get startSeconds(): number {
    return ((this.firstIndex ?? 0) * BLOCK_SAMPLES) / this.setup.sampleRateHz
  }

  private get tracks(): WavTrack[] {
    return [this.voice, this.instrument, ...(this.loops ? [this.loops] : [])]
  }

  /** Blocks that never arrived become silence, so that the rest stays in its place. Throws when the disk fails. */
  addBlock(block: Float64Array): void {
    this.firstIndex ??= block[BLOCK.index]
    const lostBlocks = block[BLOCK.index] - this.firstIndex - this.blockCount
    if (lostBlocks > 0) for (const track of this.tracks) track.addSilence(lostBlocks * BLOCK_SAMPLES)
    this.blockCount += lostBlocks
    const loopsLeft = samplesAt(block, BLOCK.loopsLeft)
    if (!this.loops && loopsLeft.some(Boolean)) this.beginLoops()
    this.voice.add(samplesAt(block, BLOCK.voice))
    this.instrument.add(samplesAt(block, BLOCK.left), samplesAt(block, BLOCK.right))
    this.loops?.add(loopsLeft, samplesAt(block, BLOCK.loopsRight))
    this.blockCount++
  }

  /** Sets the time of the next message, by the audio thread's time. */
  at(seconds: number): this {
    const since = this.firstIndex === undefined ? 0 : seconds - this.startSeconds
    this.midi.timeSeconds = this.log.timeSeconds = Math.max(this.log.timeSeconds, since)
    return this
  }

  send(status: number, data1: number, data2: number): void {
    this.midi.send(status, data1, data2)
    this.log.send(status, data1, data2)
  }

  /** Throws when the disk fails. The files then hold what they had, and only `close` is left to call. */
  flushIfDue(): void {
    if (this.seconds - this.flushedSeconds < FLUSH_SECONDS) return
    this.flushMidi()
    for (const track of this.tracks) track.flush()
  }

  /** Writes the rest, with every track as long as the voice and every note ended. */
  finish(): void {
    this.flushMidi()
    this.midi.ledger.tidy(this.log)
    for (const track of this.tracks) track.finish(this.blockCount * BLOCK_SAMPLES)
  }

  close(): void {
    for (const track of [...this.tracks, this.midi]) track.close()
  }

  private beginLoops(): void {
    const { sampleRateHz, roundTripSeconds } = this.setup
    this.loops = new WavTrack(this.folder, TAKE_FILES.loopsAudio, sampleRateHz, 2)
    this.loops.addSilence(this.blockCount * BLOCK_SAMPLES + Math.round(roundTripSeconds * sampleRateHz))
  }

  private flushMidi(): void {
    this.flushedSeconds = this.seconds
    this.at(this.startSeconds + this.seconds).midi.flush()
  }
}
