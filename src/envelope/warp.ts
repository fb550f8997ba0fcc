// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { ENVELOPE_POINTS, type Envelope, createEnvelope } from './envelope.js'

/** For each point of an envelope, how many points higher the same feature lies in another. */
export type Flow = Float32Array

/** Moves two curves toward each other along their flows, and crossfades them where they meet. */
export class WarpBlend {
  /** From the first curve to the second. */
  readonly forward: Flow = createEnvelope()
  readonly backward: Flow = createEnvelope()

  /** Adds the blend to `result`. */
  add(from: Envelope, to: Envelope, amount: number, result: Envelope): void {
    this.push(from, this.forward, amount, result)
    this.push(to, this.backward, 1 - amount, result)
  }

  /**
   * A forward warp. Each value lands at its exact place, not the nearest point, so that the result never jumps as
   * `reach` moves; the holes between two landings are filled with a straight line.
   */
  private push(curve: Envelope, flow: Flow, reach: number, result: Envelope): void {
    const weight = 1 - reach
    let next: Int = 0, lastPlace = -1, lastValue = curve[0]
    for (let point = 0; point < ENVELOPE_POINTS; point++) {
      const place = point + reach * flow[point], value = curve[point]
      // Where the flow folds back, what landed first stays.
      if (place <= lastPlace) continue
      const slope = (value - lastValue) / (place - lastPlace)
      for (; next <= place && next < ENVELOPE_POINTS; next++) result[next] += weight * (value + slope * (next - place))
      lastPlace = place
      lastValue = value
    }
    for (; next < ENVELOPE_POINTS; next++) result[next] += weight * lastValue
  }
}
