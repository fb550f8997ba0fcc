import type { TempoChange, TempoMap } from './score.js'

/** The last change whose `field` is at most `value`, or else the first. */
function changeAt(tempo: TempoMap, field: 'seconds' | 'beat', value: number): TempoChange {
  let [low, high] = [0, tempo.length - 1]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if (tempo[middle][field] <= value) low = middle
    else high = middle - 1
  }
  return tempo[low]
}

export function beatAt(tempo: TempoMap, seconds: number): number {
  const change = changeAt(tempo, 'seconds', seconds)
  return change.beat + ((seconds - change.seconds) * change.bpm) / 60
}

export function secondsAt(tempo: TempoMap, beat: number): number {
  const change = changeAt(tempo, 'beat', beat)
  return change.seconds + ((beat - change.beat) * 60) / change.bpm
}
