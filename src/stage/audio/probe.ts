/** Plays a signal once, from the first block, and is silent after it. For listening to the input, with no engine. */
export class Probe {
  private position = 0

  constructor(private readonly signal: Float32Array) {}

  process(left: Float32Array, right: Float32Array): void {
    for (let n = 0; n < left.length; n++) {
      left[n] = right[n] = this.position < this.signal.length ? this.signal[this.position++] : 0
    }
  }
}
