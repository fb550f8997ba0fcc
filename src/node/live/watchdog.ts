/** It counts ticks and not time, so that a computer that slept, or a busy thread here, is not taken for a fault. */
const TICK_MS = 100
/** Longer than the longest buffer, and about as long as a note may hang. */
const STALLED_TICKS = 5
const LOST_TICKS = 15
/** An idle PulseAudio device can take two seconds to begin. */
const STARTING_TICKS = 50

/** Notices that blocks have stopped coming, which is the only sign that Web Audio gives of a lost device. */
export class Watchdog {
  private timer: NodeJS.Timeout | undefined
  private ticks = 0
  private quietTicks = 0

  constructor(
    private readonly onStalled: () => void,
    private readonly onLost: () => void,
  ) {}

  start(): void {
    this.ticks = this.quietTicks = 0
    this.timer = setInterval(() => this.tick(), TICK_MS)
  }

  feed(): void {
    this.quietTicks = 0
  }

  stop(): void {
    clearInterval(this.timer)
  }

  private tick(): void {
    this.ticks++
    this.quietTicks++
    if (this.quietTicks === STALLED_TICKS) this.onStalled()
    if (this.quietTicks >= LOST_TICKS && this.ticks >= STARTING_TICKS) this.onLost()
  }
}
