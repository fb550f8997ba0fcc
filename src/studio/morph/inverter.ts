import { type RealFft, createFft } from '../../dsp/fft.js'
import { InversionKernel } from '../../wasm/generated/inversion.js'
import type { Framing } from './source.js'

/** Windows over each instant. Their squares then add up to a constant. */
export const OVERLAP = 4
const SQUARES_SUM = (OVERLAP * 3) / 8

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
  private readonly frame: Float32Array
  private readonly sum: Float32Array
  /** The oldest first. */
  private readonly held: { magnitudes: Float32Array; given: Float32Array }[]

  /** @param framing Its window is OVERLAP hops long. */
  constructor(private readonly framing: Framing, private readonly iterations: number) {
    const { windowSamples, hopSamples, fftSize } = framing, binCount = fftSize / 2 + 1
    // A frame is improved only while all that overlap it are held.
    this.heldFrames = OVERLAP - 1 + iterations
    this.fft = createFft(fftSize)
    const kernel = (this.kernel = new InversionKernel(4 * fftSize * (2 * this.heldFrames + 8)))
    ;[this.magnitudes, this.real, this.imag] = [0, 1, 2].map(() => kernel.floats(binCount))
    ;[this.analysisWindow, this.synthesisWindow, this.frame] = [0, 1, 2].map(() => kernel.floats(windowSamples))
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

  private analyse(slot: number): void {
    const { fft, frame } = this, half = frame.length / 2
    this.kernel.applyWindow(this.placeOf(slot), this.analysisWindow.byteOffset, frame.length, frame.byteOffset)
    fft.samples.fill(0, half, -half).set(frame.subarray(half))
    fft.samples.set(frame.subarray(0, half), fft.size - half)
    fft.forward()
    this.real.set(fft.real)
    this.imag.set(fft.imag)
  }

  private synthesise(slot: number): void {
    const { fft, frame, real, imag } = this, { magnitudes, given } = this.held[slot], half = frame.length / 2
    this.kernel.impose(real.byteOffset, imag.byteOffset, magnitudes.byteOffset, real.length)
    fft.real.set(real)
    fft.imag.set(imag)
    fft.inverse()
    frame.set(fft.samples.subarray(fft.size - half))
    frame.set(fft.samples.subarray(0, half), half)
    this.kernel.replace(
      frame.byteOffset, this.synthesisWindow.byteOffset, frame.length, given.byteOffset, this.placeOf(slot),
    )
  }
}
