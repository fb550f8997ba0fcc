// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { BandKernel } from '../../wasm/generated/band.js'
import type { Band } from '../band.js'
import { WIDE_HOP_SAMPLES } from '../constants.js'
import type { VoiceFrame } from '../frame.js'

/** A hum lies in the first band, and the first three formants of a vowel mostly in the others. */
const EDGES_HZ = [80, 400, 1100, 2300, 4500]
const BAND_COUNT = 4
/** Two filters in a row are narrower than either, so each is made this much wider than its band. */
const WIDENING = 1.2
/** The kernel sums the energy of this many samples at a time. */
const GROUP_SAMPLES = 4
/** Holds a period of the lowest voice. */
const RING_HOPS = 7
/** The filters look this many samples back. */
const LEAD_SAMPLES = 4

/** The level of the voice in four bands. A filter bank answers sooner than a spectrum would, and hears consonants. */
export class FormantBands {
  private readonly kernel: BandKernel
  private readonly input: Float32Array
  private readonly bank: Float32Array
  private readonly energies: Float32Array
  private readonly levelsDb: Float32Array
  private nextHop: Int = 0

  constructor(private readonly band: Band) {
    const kernel = new BandKernel(4 * (RING_HOPS + 3) * WIDE_HOP_SAMPLES)
    this.kernel = kernel
    this.input = kernel.floats(LEAD_SAMPLES + WIDE_HOP_SAMPLES)
    this.bank = kernel.floats(7 * BAND_COUNT)
    this.energies = kernel.floats(RING_HOPS * WIDE_HOP_SAMPLES)
    this.levelsDb = kernel.floats(BAND_COUNT)
    for (let i = 0; i < BAND_COUNT; i++) {
      const centre = (2 * Math.PI * Math.sqrt(EDGES_HZ[i] * EDGES_HZ[i + 1])) / band.rateHz
      const halfWidth = (Math.PI * WIDENING * (EDGES_HZ[i + 1] - EDGES_HZ[i])) / band.rateHz
      const alpha = Math.sin(halfWidth) / Math.cos(halfWidth)
      this.bank[i] = alpha / (1 + alpha)
      this.bank[BAND_COUNT + i] = (-2 * Math.cos(centre)) / (1 + alpha)
      this.bank[2 * BAND_COUNT + i] = (1 - alpha) / (1 + alpha)
    }
  }

  /** Takes the band's newest hop, and measures over its last `windowSamples`. */
  process(frame: VoiceFrame, windowSamples: Int): void {
    const { kernel, input, energies, levelsDb } = this
    const at = 4 * WIDE_HOP_SAMPLES * this.nextHop
    this.nextHop = (this.nextHop + 1) % RING_HOPS
    this.band.copyLatest(input, 0, input.length)
    const samples = input.byteOffset + 4 * LEAD_SAMPLES
    kernel.splitBands(samples, WIDE_HOP_SAMPLES, this.bank.byteOffset, energies.byteOffset + at)
    const groups = Math.round(windowSamples / GROUP_SAMPLES) | 0
    kernel.bandLevels(energies.byteOffset, energies.byteLength, at + 4 * WIDE_HOP_SAMPLES, groups, levelsDb.byteOffset)
    frame.humBandDb = levelsDb[0]
    frame.f1BandDb = levelsDb[1]
    frame.f2BandDb = levelsDb[2]
    frame.f3BandDb = levelsDb[3]
  }
}
