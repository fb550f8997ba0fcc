// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { Random } from '../dsp/random.js'
import { addPart, copyPart } from '../wasm/vectors.js'
import type { GrainMaker } from './grain-maker.js'
import type { Spectrum } from './spectrum.js'

/** One note's breath, bow and finger noise, as overlapping grains. */
export class ResidualNoise {
  private readonly random: Random
  /** The half grain that is being played, and the last grain's second half, which is still to come. */
  private ready: Float32Array
  private tail: Float32Array
  private used: Int = 0

  constructor(private readonly grains: GrainMaker, seed: Int) {
    this.random = new Random(seed)
    this.ready = new Float32Array(grains.grain.length >> 1)
    this.tail = new Float32Array(grains.grain.length >> 1)
  }

  /** After so many samples of silence, the noise fades in over half a grain. */
  reset(waitSamples: Int = 0): void {
    this.ready.fill(0)
    this.tail.fill(0)
    this.used = Math.max(0, this.ready.length - waitSamples)
  }

  /** Adds to `output`. */
  process(spectrum: Spectrum, output: Float32Array): void {
    const half = this.ready.length
    for (let from = 0; from < output.length; ) {
      if (this.used === half) this.addGrain(spectrum)
      const count = Math.min(output.length - from, half - this.used)
      addPart(this.ready, this.used, output, from, count)
      this.used += count
      from += count
    }
  }

  private addGrain(spectrum: Spectrum): void {
    const { grains, ready, tail } = this
    grains.make(spectrum, this.random)
    addPart(grains.grain, 0, tail, 0, tail.length)
    copyPart(grains.grain, tail.length, ready, 0, tail.length)
    this.ready = tail
    this.tail = ready
    this.used = 0
  }
}
