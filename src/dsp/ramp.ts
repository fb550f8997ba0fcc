// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { addRamped } from '../wasm/vectors.js'

/** A gain that moves to its target at a fixed rate, so that no change of it clicks. */
export class Ramp {
  target = 0
  private value = 0
  private readonly step: number

  /** @param fullSwingSamples How long it takes from 0 to 1. */
  constructor(fullSwingSamples: number) {
    this.step = 1 / fullSwingSamples
  }

  get isShut(): boolean {
    return this.value === 0 && this.target === 0
  }

  /** Reaches the target at once. */
  jump(): void {
    this.value = this.target
  }

  /** Applies the gain in place. */
  scale(samples: Float32Array, scratch: Float32Array): void {
    if (this.value === 1 && this.target === 1) return
    scratch.set(samples)
    samples.fill(0)
    this.add(scratch, samples)
  }

  /** Adds `input`, times the gain, to `output`. */
  add(input: Float32Array, output: Float32Array): void {
    if (this.isShut) return
    const { target, step } = this
    let { value } = this
    if (value === target) return addRamped(input, value, value, output)
    for (let n = 0; n < output.length; n++) {
      value = value < target ? Math.min(target, value + step) : Math.max(target, value - step)
      output[n] += value * input[n]
    }
    this.value = value
  }
}
