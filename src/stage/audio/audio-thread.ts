import type { Instrument } from '../../instrument/instrument.js'
import type { Template } from '../../instrument/template.js'
import { MAX_DATA } from '../../midi/messages.js'
import { StageBand } from './band.js'
import { InputPicker } from './input-picker.js'
import { LiveEngine } from './live-engine.js'
import type { AudioOrder, PatchOrder } from './orders.js'
import { Probe } from './probe.js'
import { BLOCK, BLOCK_SAMPLES, MESSAGE, type RecordLog } from './records.js'

/** Short enough to feel like a stop, and too long to click. */
const FADE_SECONDS = 0.02

/** The worklet's outputs: the sound in stereo, and the click. */
export const OUTPUT_CHANNEL_COUNTS = [2, 1]

export interface AudioThreadSetup {
  blocks: RecordLog
  messages: RecordLog
  /** The finest clock that the thread has. */
  nowMs: () => number
  /** Counts from 0. With none, the louder of the first two is followed. */
  inputChannel?: number
}

/**
 * All that happens in an AudioWorklet, on either host: obey the stage's orders, and for each block take the voice, play
 * it and log both. A block allocates nothing, though the two readings of the clock may be boxed.
 */
export class AudioThread {
  blockIndex = 0
  private readonly voice = new Float32Array(BLOCK_SAMPLES)
  private readonly picker: InputPicker
  /** The cells of the blocks' log, as two samples each. */
  private readonly loggedSamples: Float32Array
  private live: LiveEngine | undefined
  private band: StageBand | undefined
  private probe: Probe | undefined
  private templates: Template[] = []
  private readonly instruments: Instrument[] = []
  /** By key. Every engine reads this one array. */
  private drumSamples: Float32Array[] | undefined
  /** Time spent on orders since the last block, which counts against the next. */
  private carriedMs = 0
  private readonly fadeSamples: number
  /** -1 until the fade begins. */
  private fadeSamplesLeft = -1

  constructor(
    private readonly sampleRateHz: number,
    private readonly setup: AudioThreadSetup,
  ) {
    const { buffer, byteOffset, length } = setup.blocks.cells
    this.loggedSamples = new Float32Array(buffer, byteOffset, 2 * length)
    this.picker = new InputPicker(sampleRateHz, setup.inputChannel)
    this.fadeSamples = Math.round(FADE_SECONDS * sampleRateHz)
  }

  /** 0 until the first patch. */
  get engineDelaySeconds(): number {
    return this.live?.engine.delaySeconds ?? 0
  }

  obey(order: AudioOrder): void {
    const startMs = this.setup.nowMs()
    switch (order.kind) {
      case 'template':
        this.templates.push(order.template)
        break
      case 'instrument':
        this.instruments.push({ name: order.name, drive: order.drive, templates: this.templates })
        this.templates = []
        break
      case 'patch':
        this.patch(order)
        break
      case 'drum':
        this.addDrum(order.key, order.samples)
        break
      case 'kit':
        this.live?.engine.setKit(order.model)
        break
      case 'keys':
        this.live?.playKeys(order.status, order.data1, order.data2)
        break
      case 'loop':
        this.band?.layers[order.slot].setLoop(order.loop)
        break
      case 'clock':
        this.band?.setClock(order, this.blockIndex * BLOCK_SAMPLES)
        break
      case 'backing':
        this.band?.backing.add(order)
        break
      case 'probe':
        // It keeps to the count of blocks, or the time that this order took would be added to the round trip.
        this.probe = new Probe(order.signal.subarray(this.blockIndex * BLOCK_SAMPLES))
        break
      case 'panic':
        this.live?.panic()
        break
      case 'fade':
        this.fadeSamplesLeft = this.fadeSamples
    }
    if (this.blockIndex > 0) this.carriedMs += this.setup.nowMs() - startMs
  }

  /** Takes in a little of a new instrument. Call it between blocks. False when there is nothing to take in. */
  loadSome(): boolean {
    return (this.live?.loader.loadSome() || this.band?.loadSome()) ?? false
  }

  /** @param outputs As `OUTPUT_CHANNEL_COUNTS` lays them out. */
  process(inputs: Float32Array[], outputs: Float32Array[][]): void {
    const startMs = this.setup.nowMs()
    const left = outputs[0][0]
    const right = outputs[0][1]
    this.picker.process(inputs, this.voice)
    if (this.live && this.fadeSamplesLeft !== 0) this.live.engine.process(this.voice, left, right)
    else if (this.probe) this.probe.process(left, right)
    else right.set(left.fill(0))
    const at = this.setup.blocks.claim()
    if (at >= 0) this.logLive(at, left, right)
    this.band?.process(this.blockIndex * BLOCK_SAMPLES, outputs)
    if (this.fadeSamplesLeft >= 0) this.fade(left, right)
    if (at >= 0) this.logRest(at, startMs)
    this.blockIndex++
    this.carriedMs = 0
  }

  /** Logs a MIDI message, for the host to pass on once the block is done. */
  send(status: number, data1: number, data2: number): void {
    const { messages } = this.setup
    const at = messages.claim()
    if (at < 0) return
    const { cells } = messages
    cells[at + MESSAGE.blockIndex] = this.blockIndex
    cells[at + MESSAGE.status] = status
    cells[at + MESSAGE.data1] = data1
    cells[at + MESSAGE.data2] = data2
    messages.publish()
  }

  private patch(order: PatchOrder): void {
    const { sampleRateHz, instruments } = this
    if (order.slot !== undefined) return this.band?.layers[order.slot].loader.change(order)
    this.live?.change(order)
    this.band?.mute(order.setup.mix.mute)
    this.live ??= new LiveEngine(sampleRateHz, instruments, order, this)
    this.band ??= new StageBand(sampleRateHz, instruments, order.setup, this)
  }

  private addDrum(key: number, samples: Float32Array): void {
    if (!this.drumSamples) {
      this.drumSamples = new Array<Float32Array>(MAX_DATA + 1).fill(new Float32Array(0))
      const sounds = { sampleRateHz: this.sampleRateHz, samples: this.drumSamples }
      for (const player of [this.live, ...(this.band?.layers ?? [])]) player?.engine.setDrumSounds(sounds)
    }
    this.drumSamples[key] = samples
  }

  private fade(left: Float32Array, right: Float32Array): void {
    for (let n = 0; n < BLOCK_SAMPLES; n++) {
      const gain = this.fadeSamplesLeft / this.fadeSamples
      left[n] *= gain
      right[n] *= gain
      if (this.fadeSamplesLeft > 0) this.fadeSamplesLeft--
    }
  }

  /** The live instrument is logged before the band joins it, so that a take's stems stay apart. */
  private logLive(at: number, left: Float32Array, right: Float32Array): void {
    const { loggedSamples } = this
    this.live?.describe(this.setup.blocks.cells, at)
    loggedSamples.set(this.voice, 2 * (at + BLOCK.voice))
    loggedSamples.set(left, 2 * (at + BLOCK.left))
    loggedSamples.set(right, 2 * (at + BLOCK.right))
  }

  private logRest(at: number, startMs: number): void {
    const { blocks } = this.setup
    const { cells } = blocks
    if (this.band) {
      this.loggedSamples.set(this.band.left.loops, 2 * (at + BLOCK.loopsLeft))
      this.loggedSamples.set(this.band.right.loops, 2 * (at + BLOCK.loopsRight))
    }
    cells[at + BLOCK.index] = this.blockIndex
    cells[at + BLOCK.startMs] = startMs
    cells[at + BLOCK.busyMs] = this.setup.nowMs() - startMs + this.carriedMs
    blocks.publish()
  }
}
