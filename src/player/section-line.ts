// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { Cue, CueEvent } from './cue.js'
import { type Harmony, harmonyKey } from './harmony.js'
import { Wander } from './wander.js'

/** Each voice trails the lead by its own time, as tight players do. None is so long as to be heard as an echo. */
const DELAYS_SECONDS: readonly number[] = [0.008, 0.016, 0.011, 0.019]
/** Each leans its own way in pitch and wanders about that, so that unisons beat unevenly and never cancel for long. */
const LEANS_CENTS: readonly number[] = [5, -6, -3, 7]
const WANDER_CENTS = 4
const WANDER_SECONDS = 0.35

/** Makes the cues of one of a section's voices from the lead's. */
export class SectionLine {
  /** The cues of late, in a ring. */
  private readonly cues: Cue[] = []
  private newest: Int = 0
  private key: Int = 0
  private readonly wander: Wander

  /** @param voice Counts from 0. */
  constructor(hopSeconds: number, private readonly voice: Int) {
    for (let hops = 0; hops <= Math.round(DELAYS_SECONDS[voice] / hopSeconds); hops++) this.cues.push(new Cue())
    this.wander = new Wander(hopSeconds, WANDER_SECONDS, voice + 1)
  }

  /** The cue to play now. */
  get cue(): Cue {
    return this.cues[(this.newest + 1) % this.cues.length]
  }

  /** Forgets the cues that are still to be played. */
  reset(): void {
    for (let index = 0; index < this.cues.length; index++) this.cues[index].sounds = false
  }

  process(lead: Cue, harmony: Harmony): void {
    this.newest = (this.newest + 1) % this.cues.length
    const cue = this.cues[this.newest]
    cue.copy(lead)
    cue.sounds = lead.sounds && this.voice < harmony.voiceCount
    if (!cue.sounds) return
    cue.key = harmonyKey(lead.key, this.voice, harmony)
    cue.pitch += cue.key - lead.key
    cue.shiftSemitones += (LEANS_CENTS[this.voice] + WANDER_CENTS * this.wander.process()) / 100
    // The voice moves when the chord does under a held note, and when the lead glides to another.
    if (cue.event === CueEvent.None && cue.key !== this.key) cue.event = CueEvent.Correction
    this.key = cue.key
  }
}
