// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import type { Drive } from './drive.js'

/** An instrument's `Drive`, which says what each field means, as plain numbers. */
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
}

export function behaviourOf({ excitation, ...numbers }: Drive): Behaviour {
  return { ...numbers, isBlown: excitation === 'blown' }
}
