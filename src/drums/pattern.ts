import type { Note } from '../score/score.js'
import type { DrumSampler } from './sampler.js'

/** Drum notes made ready to play, in order of time. It is plain data, so it can be posted. */
export interface Pattern {
  /** In any unit. */
  readonly times: Float64Array
  readonly keys: Uint8Array
  readonly forces: Float32Array
}

export function patternOf(notes: readonly Note[], timeOf: (seconds: number) => number): Pattern {
  const hits = notes.map((note) => ({ ...note, time: timeOf(note.startSeconds) })).sort((a, b) => a.time - b.time)
  return {
    times: Float64Array.from(hits, ({ time }) => time),
    keys: Uint8Array.from(hits, ({ key }) => key),
    forces: Float32Array.from(hits, ({ force }) => force),
  }
}

/**
 * Strikes each hit from the time `from` until, but not at, `to`.
 * @param start The time at the block's first sample.
 */
export function strikeBetween(
  { times, keys, forces }: Pattern, from: number, to: number, start: number, samplesPerUnit: number,
  sampler: DrumSampler,
): void {
  let first = 0
  for (let end = times.length; first < end; ) {
    const middle = (first + end) >> 1
    if (times[middle] < from) first = middle + 1
    else end = middle
  }
  for (let hit = first; hit < times.length && times[hit] < to; hit++) {
    sampler.strike(keys[hit], forces[hit], Math.floor((times[hit] - start) * samplesPerUnit))
  }
}
