import type { Instrument } from '../instrument/instrument.js'
import { SungRange } from '../instrument/range.js'
import { Engine } from './engine.js'
import type { Settings } from './settings.js'
import { type Singer, engineSetup } from './setup.js'

/**
 * Plays a recorded voice through the engine, a block at a time. The output is as long as the input and, unless it is to
 * be heard as live, has the engine's delay taken out.
 */
export class Renderer {
  readonly sungRange = new SungRange()
  private readonly engine: Engine
  private readonly delaySamples: number
  private skippedSamples = 0

  constructor(sampleRateHz: number, instrument: Instrument, settings: Settings, asLive: boolean, singer?: Singer) {
    this.engine = new Engine(sampleRateHz, instrument, engineSetup(settings, singer))
    this.engine.onFrame = () => this.sungRange.add(this.engine.status)
    this.delaySamples = asLive ? 0 : Math.round(this.engine.delaySeconds * sampleRateHz)
  }

  /** Overwrites the block, and returns the part of it that is output. */
  process(block: Float32Array): Float32Array {
    this.engine.process(block, block)
    const skipped = Math.min(block.length, this.delaySamples - this.skippedSamples)
    this.skippedSamples += skipped
    return block.subarray(skipped)
  }

  /** The rest of the output, once the input has ended. */
  finish(): Float32Array {
    return this.process(new Float32Array(this.delaySamples))
  }
}

export function renderSamples(samples: Float32Array, renderer: Renderer): Float32Array {
  const output = Float32Array.from(samples)
  const body = renderer.process(output)
  output.set(body)
  output.set(renderer.finish(), body.length)
  return output
}
