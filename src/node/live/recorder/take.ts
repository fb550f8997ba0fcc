import { mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { fileError } from '../../files/file-error.js'
import { BLOCK, BLOCK_SAMPLES, MESSAGE } from '../audio/records.js'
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

/** Makes the folder after the highest that is there, even if another recorder is doing the same. */
function makeTakeFolder(parent: string): string {
  try {
    mkdirSync(parent, { recursive: true })
    const numbers = readdirSync(parent).map((name) => Number(/^take-(\d{1,9})$/.exec(name)?.[1] ?? 0))
    for (let number = numbers.reduce((a, b) => Math.max(a, b), 0) + 1; ; number++) {
      const folder = join(parent, `take-${String(number).padStart(3, '0')}`)
      try {
        mkdirSync(folder)
        return folder
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
      }
    }
  } catch (error) {
    throw fileError('write', `to the folder ${parent}`, error)
  }
}

/** One recording of the voice, the instrument and the MIDI, in files that start at the same instant. */
export class Take {
  readonly folder: string
  readonly midi: MidiTrack
  private readonly voice: WavTrack
  private readonly instrument: WavTrack
  private readonly delaySamples: number
  private firstIndex: number | undefined
  private blockCount = 0
  private flushedSeconds = 0

  /** @param engineDelaySeconds Is taken out of the instrument's track, so that it lies on the voice. */
  constructor(
    parent: string,
    private readonly sampleRateHz: number,
    engineDelaySeconds: number,
  ) {
    this.folder = makeTakeFolder(parent)
    this.delaySamples = Math.round(engineDelaySeconds * sampleRateHz)
    this.voice = new WavTrack(join(this.folder, TAKE_FILES.voice), sampleRateHz)
    this.instrument = new WavTrack(join(this.folder, TAKE_FILES.instrument), sampleRateHz, this.delaySamples)
    this.midi = new MidiTrack(join(this.folder, TAKE_FILES.sent))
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
    this.voice.add(block.subarray(BLOCK.voice, BLOCK.output))
    this.instrument.add(block.subarray(BLOCK.output))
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
