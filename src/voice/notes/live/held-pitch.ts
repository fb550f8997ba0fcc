// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../../wasm/int.js'
import type { History } from './history.js'

/** A note has settled once it stays this level for this long, or at the latest when a scoop would be over. */
const SETTLED_SEMITONES = 0.3
const SETTLED_SECONDS = 0.06
const SCOOP_SECONDS = 0.2
/** The centre is the mean since then, over at most two cycles of vibrato. */
const CENTRE_SECONDS = 0.4
/** Further than this from the centre, semitone-seconds add up. Half a cycle of vibrato a semitone deep makes 0.02. */
const WAVER_SEMITONES = 0.5
const LEAVING_AREA = 0.035
const FURTHEST_SEMITONES = 2
/** A smaller step is a note that sags or is corrected, and moves the centre once it has lasted this long. */
const LEAST_STEP_SEMITONES = 0.75
const CORRECTION_SECONDS = 0.12

/** The pitch about which a sounding note wavers, and whether the singer has left it. */
export class HeldPitch {
  /** A fractional key. Until the note settles, it is the sung pitch. */
  centre = 0
  /** Since it settled; 0 before that. */
  settledSeconds = 0
  /** For how long the voice has been further from the centre than a note wavers. */
  awaySeconds = 0
  hasLeft = false
  private noteSeconds = 0
  private area = 0
  /** What an excursion adds to the centre if the voice comes back. Added at once, it would hide a semitone step. */
  private pullSemitones = 0
  private readonly settledFrames: Int

  constructor(
    private readonly hopSeconds: number,
    private readonly pitches: History,
  ) {
    this.settledFrames = Math.round(SETTLED_SECONDS / hopSeconds) | 0
  }

  beginNote(): void {
    this.centre = this.pitches.newest
    this.noteSeconds = this.settledSeconds = this.awaySeconds = this.area = this.pullSemitones = 0
    this.hasLeft = false
  }

  /** @param isInReach Whether a bend from the note's key can still reach the voice. */
  process(isInReach: boolean): void {
    const { pitches, hopSeconds } = this
    const pitch = pitches.newest
    this.noteSeconds += hopSeconds
    if (this.settledSeconds === 0 && isInReach) {
      this.centre = pitch
      this.hasLeft = false
      pitches.survey(this.settledFrames)
      const isLevel = this.noteSeconds > SETTLED_SECONDS && pitches.spread < SETTLED_SEMITONES
      if (isLevel || this.noteSeconds > SCOOP_SECONDS) this.settledSeconds = hopSeconds
      return
    }
    const distance = Math.abs(pitch - this.centre)
    const isAway = distance > WAVER_SEMITONES
    this.area = isAway ? this.area + (Math.min(distance, FURTHEST_SEMITONES) - WAVER_SEMITONES) * hopSeconds : 0
    this.awaySeconds = isAway ? this.awaySeconds + hopSeconds : 0
    this.hasLeft = isInReach
      ? this.area > LEAVING_AREA && distance > LEAST_STEP_SEMITONES
      : distance > SETTLED_SEMITONES
    if (this.settledSeconds === 0 || this.hasLeft || distance > FURTHEST_SEMITONES) return

    this.settledSeconds += hopSeconds
    const rate = hopSeconds / Math.min(CENTRE_SECONDS, this.settledSeconds + 2 * SETTLED_SECONDS)
    this.pullSemitones += rate * (pitch - this.centre - this.pullSemitones)
    if (isAway && this.awaySeconds < CORRECTION_SECONDS) return
    this.centre += this.pullSemitones
    this.pullSemitones = 0
  }
}
