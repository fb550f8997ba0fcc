/** A note found in a whole take. */
export interface TakeNote {
  /** Its first row in the track. */
  readonly firstRow: number
  /** The sung pitch in each of its rows, as fractional keys. */
  readonly curve: Float32Array
  /** The pitch at which it settles. */
  readonly pitch: number
  readonly sonorityDb: number
  /** It follows the last note on the same syllable. */
  readonly slurred: boolean
}
