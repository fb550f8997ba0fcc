// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { share } from '../dsp/math.js'
import { type Behaviour, Mechanism } from '../instrument/behaviour.js'

/** How much of the way between two stops the lips can bend: between a horn's partials, and between two fingerings. */
const PARTIAL_GIVE = 0.35
const FINGERING_GIVE = 0.5
/** The pitch breaks from one stop to the next over this middle part of the way. */
const BREAK_FROM = 0.38
const BREAK_TO = 0.62
/** Below its second partial a horn has only pedal tones, which a player smears into. */
const LOWEST_PARTIAL = 2
/** The seventh partial is too flat to be used for a note. */
const UNUSED_PARTIAL = 7
/** A partial still serves a key that lies this much above it. */
const LIP_SEMITONES = 0.3

/** An S-curve from 0 to 1. */
export function ease(progress: number): number {
  return progress * progress * (3 - 2 * progress)
}

/** Plays a smooth slide as the instrument can: through a horn's partials, over frets or keys, or as it is. */
export class Slide {
  /** The played pitch against the key. */
  semitones = 0
  /** 1 halfway through a break from one stop to the next, where the tone thins, and 0 on a stop. */
  breaking = 0

  /** @param key The sounding key that the slide leaves from or arrives at. */
  process(wantedSemitones: number, key: number, behaviour: Behaviour): void {
    const { mechanism } = behaviour
    const below = Math.floor(wantedSemitones)
    this.semitones = wantedSemitones
    this.breaking = 0
    if (wantedSemitones === 0) return
    if (mechanism === Mechanism.Valves) this.crossPartials(key - behaviour.tubeKey)
    else if (mechanism === Mechanism.Keys) this.cross(below, below + 1, FINGERING_GIVE)
    else if (mechanism === Mechanism.Frets) this.cross(below, below + 1, 0)
  }

  /** A note is played on the nearest partial at or above it, with valves that lower the whole series to it. */
  private crossPartials(aboveTubeSemitones: number): void {
    const nearest = Math.max(LOWEST_PARTIAL, Math.ceil(2 ** ((aboveTubeSemitones - LIP_SEMITONES) / 12)))
    const partial = nearest === UNUSED_PARTIAL ? nearest + 1 : nearest
    const below = Math.floor(partial * 2 ** (this.semitones / 12))
    if (below < LOWEST_PARTIAL) return
    this.cross(12 * Math.log2(below / partial), 12 * Math.log2((below + 1) / partial), PARTIAL_GIVE)
  }

  private cross(lowerStop: number, upperStop: number, give: number): void {
    const way = share(this.semitones, lowerStop, upperStop)
    const broken = ease(share(way, BREAK_FROM, BREAK_TO))
    this.semitones = lowerStop + (upperStop - lowerStop) * (give * way + (1 - give) * broken)
    this.breaking = 4 * broken * (1 - broken)
  }
}
