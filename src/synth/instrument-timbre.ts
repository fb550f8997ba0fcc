// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { keyToHz } from '../dsp/units.js'
import { ENVELOPE_TOP_HZ } from '../envelope/envelope.js'
import { Timbre } from '../envelope/target-envelope.js'
import { MAX_HARMONICS } from '../instrument/template.js'
import type { TemplateMap } from '../instrument/template-map.js'
import type { Int } from '../wasm/int.js'
import { NoteClock } from './articulation.js'
import { Blown } from './blown.js'
import type { Gesture } from './gesture.js'
import { Spectrum } from './spectrum.js'

/** A morph looks at its target about every 10 ms. */
const HOPS_PER_MEASUREMENT = 4

/** The timbre that a second instrument would have under the same gesture, for a morph to move toward. */
export class InstrumentTimbre {
  readonly timbre = new Timbre()
  private readonly clock = new NoteClock()
  private readonly spectrum = new Spectrum()
  /** A blend of the templates around the gesture serves for a plucked instrument too, since no attack is played. */
  private readonly blend: Blown
  private map: TemplateMap | null = null
  private hopsToMeasurement: Int = 0

  constructor(private readonly hopSeconds: number) {
    this.blend = new Blown(hopSeconds, this.clock)
    this.timbre.levelsDb = this.spectrum.levelsDb
    this.timbre.weight = 1
  }

  process(map: TemplateMap, gesture: Gesture, isNewNote: boolean): void {
    if (isNewNote || map !== this.map) {
      this.map = map
      this.clock.ageSeconds = 0
      this.hopsToMeasurement = 0
      this.blend.start(map, gesture, 0)
    }
    this.blend.follow(gesture)
    if (this.hopsToMeasurement-- === 0) this.measure(keyToHz(gesture.key))
    this.clock.ageSeconds += this.hopSeconds
  }

  private measure(pitchHz: number): void {
    const { spectrum, timbre } = this
    timbre.pitchHz = spectrum.pitchHz = pitchHz
    timbre.count = spectrum.count = Math.min(MAX_HARMONICS, Math.ceil(ENVELOPE_TOP_HZ / pitchHz)) | 0
    spectrum.clear()
    this.blend.describe(spectrum)
    this.hopsToMeasurement = HOPS_PER_MEASUREMENT - 1
  }
}
