// How far a singer is from concert pitch: the path of offsets that puts most notes on a key and moves least.
import { nearestAllowedKey } from '../../music/scale.js'

export interface HeldPitch {
  /** A fractional key. */
  pitch: number
  seconds: number
}

const STEPS_PER_SEMITONE = 25
/** Without a scale, any further offset is the same as a nearer one. With one, 70 cents flat differs from 30 sharp. */
const FURTHEST_TUNING_SEMITONES = 0.8
const FURTHEST_DRIFT_SEMITONES = 3
/** A long note is better evidence than a short one, but only up to this length. */
const FULL_WEIGHT_SECONDS = 0.4
/** Against a note's squared distance from its key. It takes some five notes that agree to move the offset. */
const MOVE_COST = 12
const MOST_STEPS_A_NOTE = 5
/** Of offsets that fit equally well, the least wins. */
const OFFSET_COST = 0.1

function misfit({ pitch, seconds }: HeldPitch, offset: number, allowedNotes: number): number {
  const distance = pitch - offset - nearestAllowedKey(pitch - offset, allowedNotes)
  // A note outside the scale counts as no worse than one between two keys.
  return Math.min(1, seconds / FULL_WEIGHT_SECONDS) * Math.min(distance * distance, 0.25)
}

/** For each note, the semitones by which the singer is sharp there. Unless `drifts`, they are all the same. */
export function singerOffsets(notes: HeldPitch[], allowedNotes: number, drifts: boolean): number[] {
  const middle = Math.round(STEPS_PER_SEMITONE * (drifts ? FURTHEST_DRIFT_SEMITONES : FURTHEST_TUNING_SEMITONES))
  const offsets = Float64Array.from({ length: 2 * middle + 1 }, (_, i) => (i - middle) / STEPS_PER_SEMITONE)
  const reach = drifts ? MOST_STEPS_A_NOTE : 0
  let costs = offsets.map((offset) =>
    Math.abs(offset) > FURTHEST_TUNING_SEMITONES ? Infinity : OFFSET_COST * offset * offset,
  )
  const sources = notes.map((note) => {
    const source = new Uint8Array(offsets.length)
    const before = costs
    costs = offsets.map((offset, to) => {
      let least = Infinity
      for (let from = Math.max(0, to - reach); from <= Math.min(2 * middle, to + reach); from++) {
        const cost = before[from] + MOVE_COST * (offsets[from] - offset) ** 2
        if (cost >= least) continue
        least = cost
        source[to] = from
      }
      return least + misfit(note, offset, allowedNotes)
    })
    return source
  })
  const path = new Array<number>(notes.length)
  for (let i = notes.length - 1, at = costs.indexOf(Math.min(...costs)); i >= 0; at = sources[i--][at]) {
    path[i] = offsets[at]
  }
  return path
}
