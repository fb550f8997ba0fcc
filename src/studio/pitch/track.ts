import { clamp, mix, quantile } from '../../dsp/math.js'

/** Every whole-file analysis has a frame this often; frame n describes the instant n * FRAME_SECONDS. */
export const FRAME_SECONDS = 0.01
/** No track holds a pitch under this. */
export const LOWEST_PITCH_HZ = 32

/** A curve with a value for each frame, read between them. */
export function curveAt(curve: ArrayLike<number>, seconds: number): number {
  const place = clamp(seconds / FRAME_SECONDS, 0, curve.length - 1), frame = Math.floor(place)
  return mix(curve[frame], curve[Math.min(curve.length - 1, frame + 1)], place - frame)
}

export interface PitchTrack {
  /** Above 0 in every frame: where there is no pitch, it leads from the last one to the next. */
  pitchHz: Float32Array
  /** 1 where the pitch is really there, and otherwise 0. */
  voiced: Uint8Array
  levelDb: Float32Array
  /** The level of the loud parts, against which the rest is judged. */
  loudDb: number
}

/** A quantile of the pitch in voiced frames, or NaN if there are none. */
export function pitchQuantile({ pitchHz, voiced }: PitchTrack, fraction: number): number {
  return quantile(pitchHz.filter((_, frame) => voiced[frame]), fraction)
}

/** The first frame, and the one after the last, of each stretch in which `flags` has `value`. */
export function* runsOf(flags: Uint8Array, value: number): Generator<[from: number, to: number]> {
  for (let from = flags.indexOf(value); from >= 0; ) {
    let to = from
    while (flags[to] === value) to++
    yield [from, to]
    from = flags.indexOf(value, to)
  }
}
