import type { Player } from './deck.js'

/** Plays a signal once, from the first block, and is silent after it. For listening to the input, with no engine. */
export class ProbePlayer implements Player {
  private position = 0

  constructor(private readonly signal: Float32Array) {}

  process(_voice: Float32Array, output: Float32Array): void {
    for (let n = 0; n < output.length; n++)
      output[n] = this.position < this.signal.length ? this.signal[this.position++] : 0
  }

  describe(): void {}
}
