import { strikeBetween } from '../../drums/pattern.js'
import type { DrumSampler } from '../../drums/sampler.js'
import type { TempoChange } from '../../score/score.js'
import { beatOf } from '../transport/beats.js'
import type { DrumLap, Loop } from './orders.js'
import { BLOCK_SAMPLES } from './records.js'

/** A loop comes in a little after its seam, or its first hit was a little early. That hit is better late than lost. */
const CATCH_UP_SECONDS = 0.08

/** Strikes a layer's drums where the clock has them, to the sample, and each once however the clock is nudged. */
export class DrumLoop {
  lap: DrumLap | undefined
  /** The hits before this beat have been struck. */
  private doneBeat = -Infinity

  constructor(private readonly sampleRateHz: number) {}

  /** Call it when the beats are counted afresh. */
  reset(): void {
    this.doneBeat = -Infinity
  }

  /** Strikes the hits of the block that begins at `seconds`. */
  process(seconds: number, { originBeat, fromBeat }: Loop, pulse: TempoChange, sampler: DrumSampler): void {
    const { lap, sampleRateHz } = this
    const endBeat = beatOf(pulse, seconds + BLOCK_SAMPLES / sampleRateHz)
    if (!lap || endBeat <= fromBeat || endBeat <= this.doneBeat) return
    const startBeat = beatOf(pulse, seconds)
    const firstBeat = Math.max(this.doneBeat, beatOf(pulse, seconds - CATCH_UP_SECONDS))
    const samplesPerBeat = (60 * sampleRateHz) / pulse.bpm
    for (let laps = Math.floor((firstBeat - originBeat) / lap.beats); originBeat + laps * lap.beats < endBeat; laps++) {
      const top = originBeat + laps * lap.beats
      strikeBetween(lap.pattern, firstBeat - top, endBeat - top, startBeat - top, samplesPerBeat, sampler)
    }
    this.doneBeat = endBeat
  }
}
