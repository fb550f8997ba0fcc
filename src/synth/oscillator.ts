// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { OscillatorKernel } from '../wasm/generated/oscillator.js'
import type { Int } from '../wasm/int.js'
import type { Spectrum } from './spectrum.js'
import { LONG_TABLE_BITS, SHORT_TABLE_BITS, type SynthTools } from './synth-tools.js'

/** The short table serves when the harmonics past this many hold less than this share of the power, -50 dB. */
const MOST_SHORT_HARMONICS = 80
const NEGLIGIBLE_SHARE = 1e-5
/** Harmonics fade out between these shares of the sample rate, so that none is heard to leave or to alias. */
const FADE_FROM = 0.42
export const HIGHEST_SHARE_OF_RATE = 0.47

/**
 * Plays a note's harmonics. An inverse FFT turns each spectrum into one period, and the sound crossfades from period to
 * period on one running phase. So the pitch is free of any bin or window, and a hundred harmonics cost as little as
 * one.
 */
export class Oscillator {
  /** Periods since `reset`. */
  periods = 0
  /** The hop that `process` last made. */
  readonly output: Float32Array
  private reachedHz = 0
  private readonly kernel: OscillatorKernel
  private older: Float32Array
  private newer: Float32Array
  private olderBits: Int = LONG_TABLE_BITS
  private newerBits: Int = LONG_TABLE_BITS
  private fade = 1
  private fadeStep = 0

  constructor(private readonly tools: SynthTools) {
    const { hopSamples } = tools
    const tableLength = (1 << LONG_TABLE_BITS) + 1
    const kernel = new OscillatorKernel(4 * (2 * tableLength + hopSamples))
    this.kernel = kernel
    this.older = kernel.floats(tableLength)
    this.newer = kernel.floats(tableLength)
    this.output = kernel.floats(hopSamples)
  }

  /** Starts with no glide. */
  reset(pitchHz: number): void {
    this.periods = 0
    this.reachedHz = pitchHz
  }

  /** Moves to a new spectrum over so many samples, or at once for 0. */
  load(spectrum: Spectrum, fadeSamples: Int): void {
    const { sampleRateHz, shortFft, longFft } = this.tools
    const isShort = spectrum.shareBeyond(MOST_SHORT_HARMONICS) < NEGLIGIBLE_SHARE
    const fft = isShort ? shortFft : longFft
    const table = this.older
    spectrum.writePeriod(fft, FADE_FROM * sampleRateHz, HIGHEST_SHARE_OF_RATE * sampleRateHz)
    fft.inverse()
    table.set(fft.samples)
    table[fft.size] = table[0]
    this.older = this.newer
    this.olderBits = this.newerBits
    this.newer = table
    this.newerBits = isShort ? SHORT_TABLE_BITS : LONG_TABLE_BITS
    this.fade = fadeSamples === 0 ? 1 : 0
    this.fadeStep = fadeSamples === 0 ? 0 : 1 / fadeSamples
  }

  /** @param pitchHz To be reached by the end of this hop. */
  process(pitchHz: number): void {
    const { output, periods } = this
    const count = output.length
    const { sampleRateHz } = this.tools
    const step = this.reachedHz / sampleRateHz
    const stepChange = (pitchHz / sampleRateHz - step) / count
    this.kernel.play(
      this.older.byteOffset, this.olderBits, this.newer.byteOffset, this.newerBits, periods - Math.floor(periods),
      step, stepChange, this.fade, this.fadeStep, output.byteOffset, count,
    )
    this.fade += count * this.fadeStep
    this.periods += count * (step + (stepChange * (count + 1)) / 2)
    this.reachedHz = pitchHz
  }
}
