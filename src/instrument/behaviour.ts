// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import type { Drive } from './drive.js'
import { MECHANISMS, habitsOf } from './habits.js'

/** The places in `MECHANISMS`. */
export enum Mechanism { Valves, Keys, Slide, Frets, Fingerboard }

/** An instrument's `Drive` and `Habits`, which say what each field means, as plain numbers. */
export interface Behaviour {
  isBlown: boolean
  octave: Int
  shapeFollowsPitch: number
  rangeDb: number
  releaseSeconds: number
  sharpness: number
  brightness: number
  breath: number
  growl: number
  plunger: number
  vowelShade: number
  mechanism: Mechanism
  changeMs: number
  dipDb: number
  vibratoCents: number
  wanderCents: number
  tubeKey: Int
}

export function behaviourOf({ excitation, habits, ...numbers }: Drive): Behaviour {
  const isBlown = excitation === 'blown'
  const played = habitsOf(habits, isBlown)
  return { ...numbers, ...played, isBlown, mechanism: MECHANISMS.indexOf(played.mechanism) }
}
