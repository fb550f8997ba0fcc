// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { share, smoothing } from '../dsp/math.js'
import { NO_NOTES, isAllowed, nearestAllowedKey } from '../music/scale.js'
import type { Int } from '../wasm/int.js'
import { CueEvent } from './cue.js'
import { Vibrato } from './vibrato.js'

/**
 * A singer takes about this long to find a note, and a key that is named sooner is wrong nearly half the time. So the
 * pitch is followed at first, and then drawn to its key, as a player lips into a note.
 */
const FINDING_SECONDS = 0.09
const FOUND_SECONDS = 0.195
/** The pitch that a note is held at is its mean over this long. */
const HELD_SECONDS = 0.2
/** A move this far from the held pitch is toward another note. It counts by its size, up to a limit. */
const STEP_SEMITONES = 0.8
const LARGEST_STEP_SEMITONES = 3
/** A pitch that has drifted this much nearer to another key counts too, but far less, so that a sag does not warble. */
const DRIFT_SEMITONES = 0.4
const DRIFT_WEIGHT = 0.125
/** A pitch that moves this fast is still on its way, and counts half. */
const PASSING_SEMITONES_PER_SECOND = 13
const SPEED_SECONDS = 0.015
/** The key changes on this much evidence: after 7 ms on a whole tone, and 40 on a semitone. */
const PROOF_SEMITONE_SECONDS = 0.008
/** A pitch that keeps going one way this fast, for this long, is a fall or a doit, until it is back near its key. */
const SLIDE_SEMITONES_PER_SECOND = 8
const SLIDE_SECONDS = 0.13
const NEAR_SEMITONES = 0.5

/** Names the key that a singer means, from the first instant of a note and with no sight of what follows. */
export class KeyFollower {
  key: Int = 60
  event: CueEvent = CueEvent.None
  /** 1 while the singer is still finding the note, and 0 once its key can be trusted. */
  doubt = 1
  /** The pitch against the key, while the singer slides away from it and does not land. */
  slideSemitones = 0
  private rival: Int = 60
  private proof = 0
  private ageSeconds = 0
  private heldPitch = 0
  private heldSeconds = 0
  private trailingPitch = 0
  /** How long the pitch has been on its way up or, below 0, down. */
  private movingSeconds = 0
  private readonly vibrato: Vibrato
  private readonly speedStep: number

  constructor(private readonly hopSeconds: number) {
    this.vibrato = new Vibrato(hopSeconds)
    this.speedStep = smoothing(hopSeconds, SPEED_SECONDS)
  }

  start(pitch: number, allowedNotes: Int): void {
    this.trailingPitch = pitch
    this.ageSeconds = this.movingSeconds = 0
    this.doubt = 1
    this.vibrato.reset(pitch)
    this.settle(nearestAllowedKey(pitch, allowedNotes), pitch)
    this.event = CueEvent.Start
  }

  process(pitch: number, allowedNotes: Int): void {
    const { vibrato, hopSeconds, key } = this
    this.ageSeconds += hopSeconds
    this.doubt = share(this.ageSeconds, FOUND_SECONDS, FINDING_SECONDS)
    this.trailingPitch += this.speedStep * (pitch - this.trailingPitch)
    vibrato.process(pitch)
    const speed = vibrato.isPresent ? 0 : (pitch - this.trailingPitch) / SPEED_SECONDS
    const meant = vibrato.isPresent ? vibrato.centre : pitch
    const nearest = nearestAllowedKey(meant, allowedNotes)
    const isBanned = allowedNotes !== NO_NOTES && !isAllowed(key, allowedNotes)
    if (this.doubt === 1 || isBanned) this.settle(nearest, meant)
    else if (this.isSliding(pitch, speed)) this.slideSemitones += this.speedStep * (pitch - key - this.slideSemitones)
    else if (this.hasMoved(meant, nearest, speed)) this.settle(nearest, meant)
    this.event = this.key === key ? CueEvent.None : this.doubt > 0 ? CueEvent.Correction : CueEvent.Slur
  }

  private isSliding(pitch: number, speed: number): boolean {
    const step = speed > 0 ? this.hopSeconds : -this.hopSeconds
    const goesOn = Math.abs(speed) > SLIDE_SEMITONES_PER_SECOND && step * this.movingSeconds >= 0
    this.movingSeconds = goesOn ? this.movingSeconds + step : 0
    if (Math.abs(pitch - this.key) < NEAR_SEMITONES) this.slideSemitones = 0
    return Math.abs(this.movingSeconds) > SLIDE_SECONDS
  }

  private hasMoved(pitch: number, nearest: Int, speed: number): boolean {
    const { hopSeconds, key } = this
    const step = Math.min(LARGEST_STEP_SEMITONES, Math.abs(pitch - this.heldPitch) - STEP_SEMITONES)
    if (step < 0) {
      this.heldSeconds = Math.min(HELD_SECONDS, this.heldSeconds + hopSeconds)
      this.heldPitch += (hopSeconds / (this.heldSeconds + hopSeconds)) * (pitch - this.heldPitch)
    }
    const drift = DRIFT_WEIGHT * (Math.abs(pitch - key) - Math.abs(pitch - nearest) - DRIFT_SEMITONES)
    const weight = 1 / (1 + (speed / PASSING_SEMITONES_PER_SECOND) ** 2)
    const gathered = nearest === this.rival ? this.proof : 0
    this.proof = nearest === key ? 0 : Math.max(0, gathered + hopSeconds * weight * Math.max(step, drift))
    this.rival = nearest
    return this.proof > PROOF_SEMITONE_SECONDS
  }

  private settle(key: Int, pitch: number): void {
    this.key = this.rival = key
    this.heldPitch = pitch
    this.proof = this.heldSeconds = this.slideSemitones = 0
  }
}
