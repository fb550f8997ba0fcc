// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { SILENCE_DB, dbToPower } from '../../dsp/units.js'
import { HANN, WindowedFft, reachOf } from '../../dsp/windowed-fft.js'
import { DecibelsKernel } from '../../wasm/generated/decibels.js'
import type { Int } from '../../wasm/int.js'
import { copyPart } from '../../wasm/vectors.js'
import type { Band } from '../band.js'
import { MAX_VOICE_HARMONICS, type VoiceFrame } from '../frame.js'

export const SPECTRUM_SIZE = 1024
/** With four periods in a Hann window, each harmonic's main lobe ends halfway to the next. */
const LEAST_PERIODS = 4
/** A high voice gets more, in pairs, which keeps the gaps on the window's nulls. */
const LEAST_SECONDS = 0.0125
/** A harmonic's power is summed over this share of the spacing on each side, so that vibrato takes none of it away. */
const REACH = 0.4
const LAST_BIN = SPECTRUM_SIZE >> 1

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
  private readonly windowed = new WindowedFft(SPECTRUM_SIZE, 4 * (LAST_BIN + 4 + MAX_VOICE_HARMONICS))
  private readonly decibels: DecibelsKernel
  private readonly binPowers: Float32Array
  private readonly levelsDb: Float32Array
  private readonly silentPower = dbToPower(SILENCE_DB)
  private windowSamples: Int = 0

  constructor(private readonly band: Band, private readonly topHz: number) {
    const { kernel } = this.windowed
    this.decibels = DecibelsKernel.beside(kernel)
    this.binPowers = kernel.floats(LAST_BIN + 1)
    this.levelsDb = kernel.floats(MAX_VOICE_HARMONICS)
  }

  /** Transforms the latest sound. */
  capture(frame: VoiceFrame): void {
    const { rateHz } = this.band
    this.lastPitchHz = this.pitchHz
    this.pitchHz = frame.pitchHz > 0 ? frame.pitchHz : frame.promptPitchHz
    const periods = Math.max(LEAST_PERIODS, 2 * Math.ceil((LEAST_SECONDS * this.pitchHz) / 2))
    this.windowSamples = Math.min(SPECTRUM_SIZE, Math.round((periods * rateHz) / this.pitchHz) | 0)
    const reach = reachOf(this.windowSamples)
    this.band.copyLatest(this.windowed.frame, LAST_BIN - reach, 2 * reach + 1)
    this.windowed.transform(this.windowSamples, HANN)
  }

  /** Reads the harmonics of what was captured. */
  readHarmonics(frame: VoiceFrame): void {
    const { binPowers, levelsDb } = this
    const { kernel, fft } = this.windowed
    const spacing = (this.pitchHz * SPECTRUM_SIZE) / this.band.rateHz
    // By Parseval's theorem.
    const scale = 4 / (HANN.power * this.windowSamples * SPECTRUM_SIZE)
    binPowers.fill(0)
    kernel.addPower(fft.real.byteOffset, fft.imag.byteOffset, LAST_BIN, scale, binPowers.byteOffset)
    // A high whistle has one harmonic in the band, and an envelope needs two.
    this.count = Math.max(2, Math.min(MAX_VOICE_HARMONICS, (this.topHz / this.pitchHz) | 0))
    for (let k = 0; k < this.count; k++) {
      const centre = (k + 1) * spacing
      const last = Math.min(LAST_BIN, (centre + REACH * spacing) | 0)
      let sum = 0
      for (let bin = ((centre - REACH * spacing) | 0) + 1; bin <= last; bin++) sum += binPowers[bin]
      this.powers[k] = sum
      this.gapPowers[k] = 2 * REACH * spacing * binPowers[Math.min(LAST_BIN, (centre + spacing / 2 + 0.5) | 0)]
      levelsDb[k] = sum + this.silentPower
    }
    this.decibels.toDecibels(levelsDb.byteOffset, this.count)
    copyPart(levelsDb, 0, frame.harmonicsDb, 0, this.count)
    frame.harmonicCount = this.count
    frame.harmonicsPitchHz = this.pitchHz
    frame.harmonicsAtSeconds = frame.knownAtSeconds
  }
}
