/** A note found in a whole take. */
export interface TakeNote {
  /** Its first row in the track. */
  readonly firstRow: number
  /** The sung pitch in each of its rows, as fractional keys. */
  readonly curve: Float32Array
  /** The pitch at which it settles: a median, which a scoop, a fall or a slide hardly moves. */
  readonly pitch: number
  /** It follows the last note on the same syllable. */
  readonly slurred: boolean
  /** How much consonant came before it, from 0 to 1. A slurred note has none. */
  readonly attack: number
}
