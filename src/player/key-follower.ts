// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp, smoothing } from '../dsp/math.js'
import { NO_NOTES, isAllowed, nearestAllowedKey } from '../music/scale.js'
import type { Int } from '../wasm/int.js'
import { CueEvent } from './cue.js'
import { Vibrato } from './vibrato.js'

const SPEED_SECONDS = 0.015
const LANDED_SEMITONES_PER_SECOND = 10
const SCOOP_SEMITONES = 0.4
const SCOOP_SECONDS = 0.06
const MARGIN_SEMITONES = 0.3
const MOST_GAIN_SEMITONES = 2
const PROOF_SEMITONE_SECONDS = 0.015
const YOUNG_SECONDS = 0.12
const SLIDE_SEMITONES = 1.5
const SLIDE_SECONDS = 0.1
const SLIDE_EASE_SECONDS = 0.02

/** Names the key that a singer means, from the first instant of a note and with no sight of what follows. */
export class KeyFollower {
  key: Int = 60
  event: CueEvent = CueEvent.None
  /** The pitch against the key, while the singer slides away from it and does not land. */
  slideSemitones = 0
  private rival: Int = 60
  private proof = 0
  private ageSeconds = 0
  private awaySeconds = 0
  private trailing = 0
  private readonly vibrato: Vibrato
  private readonly speedStep: number
  private readonly slideStep: number

  constructor(private readonly hopSeconds: number) {
    this.vibrato = new Vibrato(hopSeconds)
    this.speedStep = smoothing(hopSeconds, SPEED_SECONDS)
    this.slideStep = smoothing(hopSeconds, SLIDE_EASE_SECONDS)
  }

  start(pitch: number, allowedNotes: Int): void {
    this.trailing = pitch
    this.ageSeconds = 0
    this.vibrato.reset(pitch)
    this.moveTo(nearestAllowedKey(pitch + SCOOP_SEMITONES, allowedNotes), CueEvent.Start)
  }

  process(pitch: number, allowedNotes: Int): void {
    const { vibrato, hopSeconds } = this
    this.event = CueEvent.None
    this.ageSeconds += hopSeconds
    this.trailing += this.speedStep * (pitch - this.trailing)
    vibrato.process(pitch)
    const speed = vibrato.isPresent ? 0 : (pitch - this.trailing) / SPEED_SECONDS / LANDED_SEMITONES_PER_SECOND
    const meant = vibrato.isPresent ? vibrato.centre : pitch + SCOOP_SEMITONES * Math.exp(-this.ageSeconds / SCOOP_SECONDS)
    const nearest = nearestAllowedKey(meant, allowedNotes)
    if (nearest !== this.rival) this.proof = 0
    this.rival = nearest
    const gain = Math.abs(meant - this.key) - Math.abs(meant - nearest) - MARGIN_SEMITONES
    this.proof = Math.max(0, this.proof + (hopSeconds * clamp(gain, -1, MOST_GAIN_SEMITONES)) / (1 + speed * speed))
    const isBanned = allowedNotes !== NO_NOTES && !isAllowed(this.key, allowedNotes)
    if (isBanned || this.proof > PROOF_SEMITONE_SECONDS) {
      return this.moveTo(nearest, this.ageSeconds < YOUNG_SECONDS ? CueEvent.Correction : CueEvent.Slur)
    }
    this.awaySeconds = Math.abs(meant - this.key) > SLIDE_SEMITONES ? this.awaySeconds + hopSeconds : 0
    const slide = this.awaySeconds > SLIDE_SECONDS ? pitch - this.key : 0
    this.slideSemitones += this.slideStep * (slide - this.slideSemitones)
  }

  private moveTo(key: Int, event: CueEvent): void {
    this.key = this.rival = key
    this.event = event
    this.proof = this.awaySeconds = this.slideSemitones = 0
  }
}
