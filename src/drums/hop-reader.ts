import { hopSamplesAt } from '../voice/constants.js'
import type { VoiceFrame } from '../voice/frame.js'
import { FrameReader } from '../voice/frame-reader.js'
import type { VoiceSetup } from '../voice/setup.js'

/** A `FrameReader` that also keeps the samples from which each frame came. */
export class HopReader extends FrameReader {
  /** Those of the frame that is being told. */
  readonly hop: Float32Array
  private filled = 0

  constructor(sampleRateHz: number, setup: VoiceSetup) {
    super(sampleRateHz, setup)
    this.hop = new Float32Array(hopSamplesAt(sampleRateHz))
  }

  override read(block: Float32Array, onFrame: (frame: VoiceFrame) => void): void {
    const { hop } = this
    for (let n = 0; n < block.length; n++) {
      // One NaN would stay in the bands' filter for good.
      hop[this.filled++] = Number.isFinite(block[n]) ? block[n] : 0
      if (this.filled < hop.length) continue
      this.filled = 0
      super.read(hop, onFrame)
    }
  }
}
