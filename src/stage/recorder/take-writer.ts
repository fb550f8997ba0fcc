import { BLOCK, BLOCK_SAMPLES, MESSAGE } from '../audio/records.js'
import type { RunningAudio, TakeFolder } from '../host.js'
import { MidiTrack } from './midi-track.js'
import { WavTrack } from './wav-track.js'

export const TAKE_FILES = {
  voice: 'voice.wav',
  instrument: 'instrument.wav',
  sent: 'sent.mid',
  transcription: 'transcription.mid',
} as const

/** The most that is lost if the process is killed. */
const FLUSH_SECONDS = 0.25

/** One recording of the voice, the instrument and the MIDI, in files that start at the same instant. */
export class TakeWriter {
  readonly midi: MidiTrack
  private readonly voice: WavTrack
  private readonly instrument: WavTrack
  private readonly sampleRateHz: number
  private readonly delaySamples: number
  private firstIndex: number | undefined
  private blockCount = 0
  private flushedSeconds = 0

  /** The engine's delay is taken out of the instrument's track, so that it lies on the voice. */
  constructor(
    readonly folder: TakeFolder,
    { sampleRateHz, engineDelaySeconds }: RunningAudio,
  ) {
    this.sampleRateHz = sampleRateHz
    this.delaySamples = Math.round(engineDelaySeconds * sampleRateHz)
    this.voice = new WavTrack(folder, TAKE_FILES.voice, sampleRateHz)
    this.instrument = new WavTrack(folder, TAKE_FILES.instrument, sampleRateHz, this.delaySamples)
    this.midi = new MidiTrack(folder, TAKE_FILES.sent)
  }

  get seconds(): number {
    return (this.blockCount * BLOCK_SAMPLES) / this.sampleRateHz
  }

  /** Blocks that never arrived become silence, so that the rest stays in its place. */
  addBlock(block: Float64Array): void {
    this.firstIndex ??= block[BLOCK.index]
    const lostBlocks = block[BLOCK.index] - this.firstIndex - this.blockCount
    if (lostBlocks > 0)
      for (const track of [this.voice, this.instrument]) track.add(new Float32Array(lostBlocks * BLOCK_SAMPLES))
    this.voice.add(block.subarray(BLOCK.voice, BLOCK.left))
    this.instrument.add(block.subarray(BLOCK.left, BLOCK.right))
    this.blockCount += lostBlocks + 1
  }

  /** A message counts as sent at the end of the block in which it arose. */
  addMessage(message: Float64Array): void {
    const index = message[MESSAGE.blockIndex]
    this.midi.timeSeconds = ((index + 1 - (this.firstIndex ?? index)) * BLOCK_SAMPLES) / this.sampleRateHz
    this.midi.send(message[MESSAGE.status], message[MESSAGE.data1], message[MESSAGE.data2])
  }

  /** Throws when the disk fails. The files then hold what they had, and only `close` is left to call. */
  flushIfDue(): void {
    if (this.seconds - this.flushedSeconds >= FLUSH_SECONDS) this.flush()
  }

  /** Writes the rest, with the instrument made as long as the voice. */
  finish(): void {
    this.instrument.add(new Float32Array(this.delaySamples))
    this.flush()
  }

  close(): void {
    for (const track of [this.voice, this.instrument, this.midi]) track.close()
  }

  private flush(): void {
    this.flushedSeconds = this.midi.timeSeconds = this.seconds
    for (const track of [this.midi, this.voice, this.instrument]) track.flush()
  }
}
