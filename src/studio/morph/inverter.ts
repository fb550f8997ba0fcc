import { type RealFft, SimdFft, fftBytes } from '../../dsp/fft.js'
import { InversionKernel } from '../../wasm/generated/inversion.js'
import type { Kernel } from '../../wasm/kernel.js'
import type { Framing } from './source.js'

/** Windows over each instant. Their squares then add up to a constant. */
export const OVERLAP = 4
const SQUARES_SUM = (OVERLAP * 3) / 8

/** The memory that an `Inverter` takes from its host. */
export function inverterBytes({ fftSize }: Framing, iterations: number): number {
  return fftBytes(fftSize) + 4 * fftSize * (2 * (OVERLAP + iterations) + 4)
}

/**
 * Finds a sound with a given magnitude spectrogram, by Griffin and Lim's iteration. Each frame is improved as soon as
 * its neighbours are there, and again after each later one, so only a few frames are ever held.
 */
export class Inverter {
  /** The next frame: the wanted magnitudes, and a spectrum with a guess at their phases at the window's centre. */
  readonly magnitudes: Float32Array
  readonly real: Float32Array
  readonly imag: Float32Array
  /** How many frames after one its first hop is finished. */
  readonly heldFrames: number
  private readonly fft: RealFft
  private readonly kernel: InversionKernel
  private readonly analysisWindow: Float32Array
  private readonly synthesisWindow: Float32Array
  private readonly sum: Float32Array
  /** The oldest first. */
  private readonly held: { magnitudes: Float32Array; given: Float32Array }[]

  /**
   * @param framing Its window is OVERLAP hops long, and each hop a multiple of two samples.
   * @param host A kernel whose memory holds the arrays, so that its functions can write the next frame.
   */
  constructor(private readonly framing: Framing, private readonly iterations: number, host?: Kernel) {
    const { windowSamples, hopSamples, fftSize } = framing, binCount = fftSize / 2 + 1
    // A frame is improved only while all that overlap it are held.
    this.heldFrames = OVERLAP - 1 + iterations
    const kernel = (this.kernel = new InversionKernel(host ?? inverterBytes(framing, iterations)))
    this.fft = new SimdFft(fftSize, kernel)
    this.magnitudes = kernel.floats(binCount)
    this.real = this.fft.real
    this.imag = this.fft.imag
    ;[this.analysisWindow, this.synthesisWindow] = [0, 1].map(() => kernel.floats(windowSamples))
    this.sum = kernel.floats(windowSamples + this.heldFrames * hopSamples)
    this.held = Array.from({ length: this.heldFrames }, () => ({
      magnitudes: kernel.floats(binCount),
      given: kernel.floats(windowSamples),
    }))
    for (let n = 0; n < windowSamples; n++) {
      this.analysisWindow[n] = Math.sin((Math.PI * n) / windowSamples) ** 2
      this.synthesisWindow[n] = this.analysisWindow[n] / SQUARES_SUM
    }
  }

  /** Takes the next frame. Returns the first hop of the one `heldFrames` before it, which the next call overwrites. */
  process(): Float32Array {
    const { held, sum, heldFrames } = this, { hopSamples } = this.framing
    sum.copyWithin(0, hopSamples).fill(0, -hopSamples)
    const newest = held[0]
    held.copyWithin(0, 1)[heldFrames - 1] = newest
    newest.magnitudes.set(this.magnitudes)
    newest.given.fill(0)
    this.synthesise(heldFrames - 1)
    for (let slot = this.iterations - 1; slot >= 0; slot--) {
      this.analyse(slot)
      this.synthesise(slot)
    }
    return sum.subarray(0, hopSamples)
  }

  private placeOf(slot: number): number {
    return this.sum.byteOffset + 4 * (slot + 1) * this.framing.hopSamples
  }

  /** The transform's samples hold the window's second half first and its first half last. */
  private analyse(slot: number): void {
    const { fft, kernel } = this, { samples, size } = fft, half = this.framing.windowSamples / 2
    const place = this.placeOf(slot), window = this.analysisWindow.byteOffset
    samples.fill(0, half, -half)
    kernel.applyWindow(place + 4 * half, window + 4 * half, half, samples.byteOffset)
    kernel.applyWindow(place, window, half, samples.byteOffset + 4 * (size - half))
    fft.forward()
  }

  private synthesise(slot: number): void {
    const { fft, kernel, real, imag } = this, { samples, size } = fft, half = this.framing.windowSamples / 2
    const { magnitudes, given } = this.held[slot], place = this.placeOf(slot), window = this.synthesisWindow.byteOffset
    kernel.impose(real.byteOffset, imag.byteOffset, magnitudes.byteOffset, real.length)
    fft.inverse()
    kernel.replace(samples.byteOffset + 4 * (size - half), window, half, given.byteOffset, place)
    kernel.replace(samples.byteOffset, window + 4 * half, half, given.byteOffset + 4 * half, place + 4 * half)
  }
}
