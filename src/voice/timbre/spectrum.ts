// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { SimdFft } from '../../dsp/fft.js'
import type { Int } from '../../wasm/int.js'
import { powerToDb } from '../../dsp/units.js'
import type { Band } from '../band.js'
import { MAX_VOICE_HARMONICS, type VoiceFrame } from '../frame.js'

export const SPECTRUM_SIZE = 1024
/** With four periods in a Hann window, each harmonic's main lobe ends halfway to the next. */
const LEAST_PERIODS = 4
/** A high voice gets more, in pairs, which keeps the gaps on the window's nulls. */
const LEAST_SECONDS = 0.0125
/** A harmonic's power is summed over this share of the spacing on each side, so that vibrato takes none of it away. */
const REACH = 0.4

/** The spectrum of the last few periods, as the power of each harmonic and of what lies between them. */
export class HarmonicSpectrum {
  pitchHz = 0
  /** That of the capture before. */
  lastPitchHz = 0
  count: Int = 0
  /** The squared amplitude of each harmonic. */
  readonly powers = new Float64Array(MAX_VOICE_HARMONICS)
  /** What `powers` would be, were all of the spectrum like the gap above that harmonic. */
  readonly gapPowers = new Float64Array(MAX_VOICE_HARMONICS)
  private readonly fft = new SimdFft(SPECTRUM_SIZE)
  private windowSamples: Int = 0

  constructor(private readonly band: Band, private readonly topHz: number) {}

  /** Transforms the latest sound. */
  capture(frame: VoiceFrame): void {
    const { history, rateHz } = this.band
    const { samples } = this.fft
    this.lastPitchHz = this.pitchHz
    this.pitchHz = frame.pitchHz > 0 ? frame.pitchHz : frame.promptPitchHz
    const periods = Math.max(LEAST_PERIODS, 2 * Math.ceil((LEAST_SECONDS * this.pitchHz) / 2))
    const length = Math.min(SPECTRUM_SIZE, Math.round((periods * rateHz) / this.pitchHz) | 0)
    const start = history.length - length
    // The cosine comes from its two-term recurrence.
    const twiceStep = 2 * Math.cos((2 * Math.PI) / length)
    let cosine = 1
    let lastCosine = twiceStep / 2
    for (let n = 0; n < length; n++) {
      samples[n] = history[start + n] * (1 - cosine)
      const next = twiceStep * cosine - lastCosine
      lastCosine = cosine
      cosine = next
    }
    samples.fill(0, length)
    this.windowSamples = length
    this.fft.forward()
  }

  /** Reads the harmonics of what was captured. */
  readHarmonics(frame: VoiceFrame): void {
    const { real, imag } = this.fft
    const spacing = (this.pitchHz * SPECTRUM_SIZE) / this.band.rateHz
    // By Parseval's theorem, for a window whose mean square is 1.5.
    const scale = 4 / (1.5 * this.windowSamples * SPECTRUM_SIZE)
    // A high whistle has one harmonic in the band, and an envelope needs two.
    this.count = Math.max(2, Math.min(MAX_VOICE_HARMONICS, (this.topHz / this.pitchHz) | 0))
    for (let k = 0; k < this.count; k++) {
      const centre = (k + 1) * spacing
      const last = Math.min(real.length - 1, (centre + REACH * spacing) | 0)
      let sum = 0
      for (let bin = Math.ceil(centre - REACH * spacing) | 0; bin <= last; bin++) {
        sum += real[bin] * real[bin] + imag[bin] * imag[bin]
      }
      const gap = Math.min(real.length - 1, Math.round(centre + spacing / 2) | 0)
      this.powers[k] = scale * sum
      this.gapPowers[k] = scale * 2 * REACH * spacing * (real[gap] * real[gap] + imag[gap] * imag[gap])
      frame.harmonicsDb[k] = powerToDb(scale * sum)
    }
    frame.harmonicCount = this.count
    frame.harmonicsPitchHz = this.pitchHz
    frame.harmonicsAtSeconds = frame.knownAtSeconds
  }
}
