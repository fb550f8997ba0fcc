import type { AudioOrder } from './audio/orders.js'
import type { AudioReport } from './audio/records.js'
import type { AudioLink, RunningAudio } from './host.js'
import { type Patch, PatchSender } from './patch-sender.js'

/** The promptest of this many reports gives the time: about a quarter of a second's worth. */
const REPORTS_KEPT = 10
/** With no report for longer than this, the audio is taken to have stalled, and its time with it. */
const LONGEST_GUESS_SECONDS = 0.15

/** The stage's line to the present audio thread: orders go down it, and it knows that thread's time and delays. */
export class AudioLine {
  /** Undefined while there is no audio thread. */
  sampleRateHz: number | undefined
  /** The devices in use, or last used. */
  stream: RunningAudio | undefined
  /** 0 when the sound system does not say. */
  outputDelaySeconds = 0
  /** From the output back to the input, if it has been measured. */
  measuredRoundTripSeconds: number | undefined
  private inputDelaySeconds: number | undefined
  private patches: PatchSender | undefined
  private reportedSeconds = 0
  /** For each recent report, the audio thread's time less this thread's. */
  private offsets: number[] = []

  constructor(
    private readonly audio: AudioLink,
    private readonly nowMs: () => number = () => performance.now(),
  ) {}

  /** The audio thread's time at this instant, counted from its first block. */
  get seconds(): number {
    if (this.offsets.length === 0) return 0
    const guess = this.nowMs() / 1000 + Math.max(...this.offsets)
    return Math.min(guess, this.reportedSeconds + LONGEST_GUESS_SECONDS)
  }

  /** The time of the sound that the performer hears at this instant, and so of a pedal that is pressed with it. */
  get heardSeconds(): number {
    return this.seconds - (this.measuredRoundTripSeconds ?? 2 * this.outputDelaySeconds) / 2
  }

  /** How much later than a click a note that is sung with it reaches the audio thread. */
  get roundTripSeconds(): number {
    const { stream, outputDelaySeconds, inputDelaySeconds = outputDelaySeconds } = this
    return this.measuredRoundTripSeconds ?? (stream?.inputName === null ? 0 : outputDelaySeconds + inputDelaySeconds)
  }

  /** From the voice to the sound, as well as it is known. */
  get delaySeconds(): number {
    return (this.stream?.engineDelaySeconds ?? 0) + Math.max(this.roundTripSeconds, this.outputDelaySeconds)
  }

  open(sampleRateHz: number): void {
    this.close()
    this.sampleRateHz = sampleRateHz
    this.outputDelaySeconds = 0
    this.patches = new PatchSender(this.audio)
  }

  close(): void {
    this.sampleRateHz = this.patches = undefined
    this.offsets = []
  }

  /** @param seconds The end of the last block that a report holds. */
  report(seconds: number, { inputDelaySeconds, outputDelaySeconds }: AudioReport): void {
    this.reportedSeconds = seconds
    this.offsets = [...this.offsets, seconds - this.nowMs() / 1000].slice(-REPORTS_KEPT)
    this.inputDelaySeconds = inputDelaySeconds
    this.outputDelaySeconds = outputDelaySeconds
  }

  send(order: AudioOrder): void {
    if (this.patches) this.audio.send(order)
  }

  patch(patch: Patch, slot?: number): void {
    this.patches?.send(patch, slot)
  }
}
