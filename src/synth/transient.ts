// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { dbToGain } from '../dsp/units.js'
import type { Template } from '../instrument/template.js'
import type { Int } from '../wasm/int.js'

/** The recording gives way to the harmonics over the last part of its length. */
const HANDOVER_SHARE = 0.45
/** Above this a shelf stands in for the colour that the harmonics get in their spectrum. */
const SHELF_HZ = 700

/** A pluck's first moments, played from the recording in step with the oscillator, which then takes over. */
export class Transient {
  /** The gains below and above the shelf. */
  bassGain = 1
  trebleGain = 1
  /** How much of the recording is heard in place of the harmonics: a morph takes it away. */
  presence = 1
  private template: Template | null = null
  private periods = 0
  private bass = 0
  private readonly shelfStep: number

  constructor(sampleRateHz: number) {
    this.shelfStep = 1 - Math.exp((-2 * Math.PI * SHELF_HZ) / sampleRateHz)
  }

  get isPlaying(): boolean {
    return this.template !== null
  }

  /** Starts from where the oscillator is, in periods, or with no template stops. */
  start(template: Template | null, periods: number): void {
    this.template = template && template.transient.length > 0 ? template : null
    this.periods = periods
    this.bass = 0
  }

  /** Crossfades with `output`, which the oscillator has just filled as far as `periods`. */
  process(periods: number, output: Float32Array): void {
    const { template, shelfStep, presence } = this
    if (!template) return
    const { transient: recording, transientRateHz, pitchHz, levelDb } = template
    const placesPerPeriod = transientRateHz / pitchHz
    const step = ((periods - this.periods) * placesPerPeriod) / output.length
    // Averaging over the step keeps down what would alias when the recording is read fast.
    const taps: Int = Math.max(1, Math.round(step) | 0)
    const tapStep = step / taps, gain = dbToGain(-levelDb) / taps
    const bassGain = gain * this.bassGain, trebleGain = gain * this.trebleGain
    const end = recording.length - 3 - step, handoverPerPlace = 1 / (HANDOVER_SHARE * end)
    let place = this.periods * placesPerPeriod, bass = this.bass
    for (let n = 0; n < output.length && place < end; n++, place += step) {
      let sum = 0
      for (let tap = 0; tap < taps; tap++) sum += interpolate(recording, place + tap * tapStep)
      bass += shelfStep * (sum - bass)
      const left = (end - place) * handoverPerPlace
      const share = left < 1 ? presence * left * left * (3 - 2 * left) : presence
      output[n] += share * (bassGain * bass + trebleGain * (sum - bass) - output[n])
    }
    this.bass = bass
    this.periods = periods
    if (place >= end) this.template = null
  }
}

/** Catmull-Rom interpolation. Before its start, the recording is silent. */
function interpolate(samples: Float32Array, place: number): number {
  const at = place | 0, x = place - at
  const a = at > 0 ? samples[at - 1] : 0, b = samples[at], c = samples[at + 1], d = samples[at + 2]
  return b + 0.5 * x * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)))
}
