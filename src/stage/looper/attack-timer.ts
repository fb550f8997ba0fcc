import type { Note } from '../../score/score.js'

/** Under a millisecond at any usual rate, and a whole number of them in a block. */
const STEP_SAMPLES = 32
/** A note is found where its pitch is, which is within this of where its sound began. */
const REACH_SECONDS = 0.016
/** A sound is timed where it first comes within 20 dB of the peak of its first moments. */
const ATTACK_SECONDS = 0.05
const ONSET_SHARE = 0.1
/** A voice takes about 3 ms to get there, and an instrument nearly as long again. */
const RISES_SECONDS = 0.0055
/** Longer than the lowest period, so that the gap between two pulses is not taken for a rest. */
const REST_SECONDS = 0.016

/** Times the notes that follow a rest by the waveform, since a loop repeats an error of a few milliseconds for ever. */
export class AttackTimer {
  private readonly peaks: number[] = []
  private readonly stepSeconds: number

  constructor(sampleRateHz: number) {
    this.stepSeconds = STEP_SAMPLES / sampleRateHz
  }

  add(block: Float32Array): void {
    for (let from = 0; from < block.length; from += STEP_SAMPLES) {
      let peak = 0
      for (let n = from; n < from + STEP_SAMPLES; n++) peak = Math.max(peak, Math.abs(block[n]))
      this.peaks.push(peak)
    }
  }

  /** A note that grows out of other sound stays where it was found. */
  timed(note: Note): Note {
    if (note.slurred) return note
    const stepAt = (laterSeconds: number): number =>
      Math.max(0, Math.round((note.startSeconds + laterSeconds) / this.stepSeconds))
    const threshold = ONSET_SHARE * Math.max(...this.peaks.slice(stepAt(0), stepAt(ATTACK_SECONDS)))
    const from = stepAt(-REACH_SECONDS - REST_SECONDS)
    const onset = from + this.peaks.slice(from, stepAt(REACH_SECONDS)).findIndex((peak) => peak > threshold)
    const startSeconds = (onset + 0.5) * this.stepSeconds - RISES_SECONDS
    return onset > stepAt(-REACH_SECONDS) && startSeconds < note.endSeconds ? { ...note, startSeconds } : note
  }
}
