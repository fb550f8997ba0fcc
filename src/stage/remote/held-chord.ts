import { NO_NOTES, maskOf } from '../../music/scale.js'

/** The keys that are down on a keyboard, or kept by its sustain pedal. */
export class HeldChord {
  private readonly down = new Set<number>()
  private readonly sustained = new Set<number>()
  private isPedalDown = false

  /** The notes to snap to. */
  get mask(): number {
    return this.down.size + this.sustained.size === 0 ? NO_NOTES : maskOf(0, [...this.down, ...this.sustained])
  }

  /** With the pedal down, a chord lasts until the next is struck: piling them up would soon allow every note. */
  press(key: number): void {
    if (this.down.size === 0) this.sustained.clear()
    this.down.add(key)
  }

  release(key: number): void {
    if (this.down.delete(key) && this.isPedalDown) this.sustained.add(key)
  }

  setPedal(isDown: boolean): void {
    this.isPedalDown = isDown
    if (!isDown) this.sustained.clear()
  }

  releaseAll(): void {
    for (const key of this.down) this.release(key)
  }

  reset(): void {
    this.down.clear()
    this.setPedal(false)
  }
}
