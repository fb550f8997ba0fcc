// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { clamp } from '../dsp/math.js'
import type { Template } from '../instrument/template.js'
import type { TemplateMap } from '../instrument/template-map.js'
import { hasRelease } from '../instrument/timeline.js'
import type { Gesture } from './gesture.js'
import type { Spectrum } from './spectrum.js'

/** How far a note has come. */
export class NoteClock {
  /** Since the note began. */
  ageSeconds = 0
  /** Since the singer let go; 0 while they hold. */
  releasedSeconds = 0
  /** Since the spectrum was last described; 0 the first time. */
  stepSeconds = 0
}

/** How a kind of instrument makes a note from its templates: blown or plucked. It reads its note's clock. */
export interface Articulation {
  /** The template that is heard most. */
  readonly templateIndex: Int
  /** The recording to open the note with, if any. */
  readonly opening: Template | null
  /** The note's RMS level where its templates are at their own. */
  readonly levelDb: number
  /** What the templates lack of the brightness that was asked for. */
  readonly tiltDbPerOctave: number

  /** @param noteNumber Counts the notes played, so that takes alternate. */
  start(map: TemplateMap, gesture: Gesture, noteNumber: Int): void
  /** At each frame while the singer holds the note. */
  follow(gesture: Gesture): void
  /** Fills a cleared spectrum, whose pitch is set, and says in its `levelDb` how loud this instant is. */
  describe(spectrum: Spectrum): void
}

/** The RMS level of the loudest note. A horn's peaks, and a slap's click, stand about this far above it. */
export const LOUDEST_BLOWN_DB = -16
export const LOUDEST_PLUCKED_DB = -15

/** From the sustain to the recorded release, which do not join by themselves. */
const RELEASE_CROSSFADE_SECONDS = 0.03

/** How much of a template's sound is its recorded release, and not its sustain. */
export function releaseShare(template: Template, clock: NoteClock): number {
  return hasRelease(template) ? Math.min(1, clock.releasedSeconds / RELEASE_CROSSFADE_SECONDS) : 0
}

/** Within this much of a template's dynamics, a note is played as it was recorded. */
const SAME_DYNAMICS = 0.15
/** Brass brightens far more than this from soft to loud, and a string less. With no recording to tell, take little. */
const TILT_DB_PER_OCTAVE_PER_DYNAMICS = 4

/** Louder is brighter, even where an instrument has no layer for it. */
export function tiltForDynamics(lacking: number): number {
  return TILT_DB_PER_OCTAVE_PER_DYNAMICS * (lacking - clamp(lacking, -SAME_DYNAMICS, SAME_DYNAMICS))
}
