import { Core } from '../wasm/core.js'
import { readVoiceFrame, writeVoiceSetup } from '../wasm/generated/core.js'
import { hopSamplesAt } from './constants.js'
import { VoiceFrame } from './frame.js'
import type { VoiceSetup } from './setup.js'

/** Runs the core's analyser over a voice that comes in blocks of any sizes. */
export class FrameReader {
  readonly hopSeconds: number
  private readonly core: Core
  private readonly frame = new VoiceFrame()
  private readonly frameAt: number
  private readonly harmonicsDb: Float32Array
  private onFrame: (frame: VoiceFrame) => void = () => {}

  constructor(sampleRateHz: number, setup: VoiceSetup, { hearsTimbre = true } = {}) {
    const core = (this.core = new Core({ onFrame: () => this.report(), onHit: () => {}, onMidi: () => {} }))
    writeVoiceSetup(core.memory, core.call.analyzerSetup(), setup)
    this.frameAt = core.allocate(() => core.call.startAnalyzer(sampleRateHz, hearsTimbre))
    this.harmonicsDb = core.floatsAt(core.call.harmonicsOf(this.frameAt))
    this.hopSeconds = hopSamplesAt(sampleRateHz) / sampleRateHz
  }

  /** Calls `onFrame` with each frame that the block completes. The frame is rewritten afterwards. */
  read(block: Float32Array, onFrame: (frame: VoiceFrame) => void): void {
    const { call, samples } = this.core
    this.onFrame = onFrame
    for (let from = 0; from < block.length; from += samples.length) {
      const part = block.subarray(from, from + samples.length)
      samples.set(part)
      call.analyze(part.length)
      this.core.refuseGrowth()
    }
  }

  private report(): void {
    readVoiceFrame(this.core.memory, this.frameAt, this.frame)
    this.frame.harmonicsDb.set(this.harmonicsDb)
    this.onFrame(this.frame)
  }
}
