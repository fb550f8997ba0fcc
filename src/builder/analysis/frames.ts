import { nextPowerOfTwo } from '../../dsp/math.js'
import { ShortTimeSpectrum } from '../../dsp/short-time.js'
import { powerToDb } from '../../dsp/units.js'
import { BLACKMAN_HARRIS } from '../../dsp/windowed-fft.js'
import { MAX_HARMONICS, RESIDUAL_BANDS, RESIDUAL_EDGES_HZ } from '../../instrument/template.js'
import { indexOfMax, smooth } from './curves.js'
import type { SteadyNote } from './steady.js'
import { SILENT_DENSITY_DB, type Tracks, unwrapped } from './tracks.js'

/** Under a Hann window this long, each harmonic lies on a null of all the others. */
const FEWEST_PERIODS = 3
/** A Blackman-Harris window this long leaves the bin halfway between two harmonics clear of both. */
const FEWEST_RESIDUAL_PERIODS = 8
const MAIN_LOBE_BINS = 4
const HIGHEST_HARMONIC_HZ = 18000
/** The mean of a noise's bins in dB lies this far below their mean power. */
const LOG_MEAN_BIAS_DB = 2.51
/** The residual changes slowly, and its window is long, so it is measured no more often than this. */
const [RESIDUAL_STEP_SECONDS, RESIDUAL_STEP_PERIODS] = [0.015, 2]

/** Shared by every note, since their buffers take longer to make than to use. */
const [peaks, valleys] = [new ShortTimeSpectrum(), new ShortTimeSpectrum(1, BLACKMAN_HARRIS)]

/** Measures a steadied note frame by frame. */
export class FrameAnalyzer {
  /** The width of the band of noise that each harmonic's measurement takes in. */
  readonly noiseBandwidthHz: number
  private readonly binsPerHarmonic: number
  private readonly fftSize: number
  private readonly peakWindowSamples: number
  private readonly valleyStride: number
  /** Where each harmonic's peak lies. */
  private peakBins: number[]

  constructor(
    private readonly note: SteadyNote,
    private readonly frameSeconds: number,
  ) {
    const { pitchHz, periodSamples, topHz } = note
    // Windows overlap by half at least, so that nothing between two frames is missed.
    const periods = Math.max(FEWEST_PERIODS, Math.ceil(2.5 * frameSeconds * pitchHz))
    this.binsPerHarmonic = nextPowerOfTwo(Math.max(FEWEST_RESIDUAL_PERIODS, periods))
    this.fftSize = this.binsPerHarmonic * periodSamples
    this.peakWindowSamples = periods * periodSamples
    this.valleyStride = Math.round(Math.max(RESIDUAL_STEP_SECONDS, RESIDUAL_STEP_PERIODS / pitchHz) / frameSeconds)
    this.noiseBandwidthHz = (1.5 * pitchHz) / periods
    const count = Math.min(MAX_HARMONICS, Math.max(1, Math.floor(Math.min(HIGHEST_HARMONIC_HZ, topHz) / pitchHz - 0.5)))
    this.peakBins = Array.from({ length: count }, (_, index) => (index + 1) * this.binsPerHarmonic)
  }

  /** Moves each harmonic to the strongest peak near it over some frames, since a stiff string's partials run sharp. */
  findPeaks(firstFrame: number, lastFrame: number): void {
    const powers = new Float64Array(this.fftSize / 2 + 1)
    for (let frame = firstFrame; frame <= lastFrame; frame += this.valleyStride) {
      valleys.measure(this.note.samples, this.centreOf(frame), this.fftSize)
      for (let bin = 0; bin < powers.length; bin++) powers[bin] += valleys.squaredSize(bin)
    }
    const reach = this.binsPerHarmonic / 2
    this.peakBins = this.peakBins.map((bin) => {
      const peak = bin - reach + indexOfMax(powers.subarray(bin - reach, bin + reach))
      // What only rises toward the edge is the skirt of a neighbour.
      return powers[peak] >= powers[peak - 1] && powers[peak] >= powers[peak + 1] ? peak : bin
    })
  }

  measure(frameCount: number): Tracks {
    const curves = (count: number): Float32Array[] => Array.from({ length: count }, () => new Float32Array(frameCount))
    const { length } = this.peakBins
    const tracks = { levelsDb: curves(length), phasesTurns: curves(length), residualDb: curves(RESIDUAL_BANDS) }
    for (let frame = 0; frame < frameCount; frame++) this.measurePeaks(frame, tracks)
    const bands = this.valleyBinsByBand()
    for (let frame = 0; frame < frameCount; frame += this.valleyStride) {
      valleys.measure(this.note.samples, this.centreOf(frame + (this.valleyStride - 1) / 2), this.fftSize)
      bands.forEach((bins, band) =>
        tracks.residualDb[band].fill(this.densityDb(bins), frame, frame + this.valleyStride),
      )
    }
    return { ...tracks, residualDb: tracks.residualDb.map((curve) => smooth(curve, 2 * this.valleyStride + 1)) }
  }

  private centreOf(frame: number): number {
    return this.note.origin + Math.round(frame * this.frameSeconds * this.note.sampleRateHz)
  }

  private measurePeaks(frame: number, { levelsDb, phasesTurns }: Tracks): void {
    const { peakBins } = this
    const centre = this.centreOf(frame)
    const turnsIntoPeriod = (centre % this.note.periodSamples) / this.note.periodSamples
    peaks.measure(this.note.samples, centre, this.peakWindowSamples, this.fftSize)
    for (let index = 0; index < peakBins.length; index++) {
      levelsDb[index][frame] = powerToDb(peaks.squaredSize(peakBins[index]) * peaks.amplitudeScale ** 2)
      const turns = peaks.phaseTurns(peakBins[index]) - (index + 1) * turnsIntoPeriod
      phasesTurns[index][frame] = unwrapped(turns, frame > 0 ? phasesTurns[index][frame - 1] : 0)
    }
  }

  /** The mean is taken in dB, so that a stray partial among the bins counts for little. */
  private densityDb(bins: number[]): number {
    if (bins.length === 0) return SILENT_DENSITY_DB
    const scale = valleys.densityScale / this.note.sampleRateHz
    let sum = 0
    for (const bin of bins) sum += Math.max(SILENT_DENSITY_DB, 10 * Math.log10(valleys.squaredSize(bin) * scale))
    return sum / bins.length + LOG_MEAN_BIAS_DB
  }

  /** For each band, bins that lie clear of every peak. None is below the fundamental, where there is only the room. */
  private valleyBinsByBand(): number[][] {
    const { binsPerHarmonic, peakBins } = this
    const binHz = this.note.pitchHz / binsPerHarmonic
    const reach = Math.min(binsPerHarmonic / 4, binsPerHarmonic / 2 - MAIN_LOBE_BINS)
    const peakBin = (index: number): number => peakBins[index] ?? (index + 1) * binsPerHarmonic
    const bins: number[] = []
    for (let index = 0; peakBin(index + 1) * binHz <= this.note.topHz; index++) {
      const middle = Math.round((peakBin(index) + peakBin(index + 1)) / 2)
      for (let bin = middle - reach; bin <= middle + reach; bin += 2) bins.push(bin)
    }
    return RESIDUAL_EDGES_HZ.slice(1).map((highHz, band) => {
      const lowHz = RESIDUAL_EDGES_HZ[band]
      if (highHz < this.note.pitchHz || lowHz >= this.note.topHz) return []
      const within = (marginHz: number): number[] =>
        bins.filter((bin) => bin * binHz >= lowHz - marginHz && bin * binHz < highHz + marginHz)
      // A band narrower than the pitch may hold no valley, and takes its neighbours'.
      return within(0).length > 0 ? within(0) : within(this.note.pitchHz)
    })
  }
}
