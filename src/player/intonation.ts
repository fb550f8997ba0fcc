// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { mix, smoothing } from '../dsp/math.js'
import { KeyLatch } from '../music/key-latch.js'
import { ALL_NOTES, NO_NOTES } from '../music/scale.js'
import type { PlayerSetup } from './setup.js'

/** Hides the tracker's jitter from period to period, which a horn's high harmonics would turn into roughness. */
const JITTER_SECONDS = 0.003
/** A move larger than this is no jitter and no vibrato: it is followed at once. */
const LEAP_SEMITONES = 1.2
/** The note that is meant is judged over a good part of a cycle of vibrato, unless snapping is set to be faster. */
const CENTRE_SECONDS_PER_SNAP_SECOND = 1.5
const LONGEST_CENTRE_SECONDS = 0.06
/** A note starts with a scoop, which a slow correction would lag behind and turn into the opposite scoop. */
const SCOOP_SECONDS = 0.04
/** How far past halfway a pitch must go to count as the next note. */
const SNAP_MARGIN_SEMITONES = 0.2
const FRET_MARGIN_SEMITONES = 0.15

/** From the sung pitch to the one that is played: steadied, snapped to a scale or chord, and fretted. */
export class Intonation {
  private readonly jitterStep: number
  private readonly scoopStep: number
  private snapStep = 1
  private centreStep = 1
  private readonly snap = new KeyLatch(SNAP_MARGIN_SEMITONES)
  private readonly fret = new KeyLatch(FRET_MARGIN_SEMITONES)
  private sung = 0
  /** The pitch that is meant, under any vibrato. */
  private centre = 0
  private correction = 0
  /** 1 at the start of a note, where the correction is instant, and falling to 0. */
  private haste = 1

  constructor(private readonly hopSeconds: number, private setup: PlayerSetup) {
    this.jitterStep = smoothing(hopSeconds, JITTER_SECONDS)
    this.scoopStep = smoothing(hopSeconds, SCOOP_SECONDS)
    this.configure(setup)
  }

  configure(setup: PlayerSetup): void {
    const snapSeconds = setup.snapMs / 1000
    const centreSeconds = Math.min(LONGEST_CENTRE_SECONDS, CENTRE_SECONDS_PER_SNAP_SECOND * snapSeconds)
    this.setup = setup
    this.snapStep = smoothing(this.hopSeconds, snapSeconds)
    this.centreStep = smoothing(this.hopSeconds, centreSeconds)
  }

  /** Takes and gives a fractional key. A new note owes nothing to the pitch before it. */
  process(sung: number, isNewNote: boolean): number {
    const { snap, fret } = this
    const { allowedNotes, snapStrength, frets } = this.setup
    const jumps = isNewNote || Math.abs(sung - this.sung) > LEAP_SEMITONES
    const leaves = jumps || Math.abs(sung - this.centre) > LEAP_SEMITONES
    this.sung += (jumps ? 1 : this.jitterStep) * (sung - this.sung)
    this.centre += (leaves ? 1 : this.centreStep) * (this.sung - this.centre)
    if (isNewNote) {
      snap.reset()
      fret.reset()
    }

    // Only the correction is slow, so whatever is faster than it, vibrato above all, gets through.
    const wanted = allowedNotes === NO_NOTES ? 0 : snapStrength * (snap.process(this.centre, allowedNotes) - this.sung)
    this.haste = jumps ? 1 : this.haste - this.scoopStep * this.haste
    this.correction += mix(this.snapStep, 1, this.haste) * (wanted - this.correction)
    const snapped = this.sung + this.correction
    return frets ? fret.process(snapped, allowedNotes || ALL_NOTES) : snapped
  }
}
