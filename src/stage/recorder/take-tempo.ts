import type { TempoChange, TempoMap } from '../../score/score.js'
import { beatOf } from '../transport/beats.js'

/** Bar lines this near are in the same place. */
const SAME_BEATS = 1e-4

/**
 * One tempo map for a take, from each tempo that the clock took up, in the take's time. Where the clock jumped or began
 * again, the bar before is stretched to meet it, so that every bar line stays in place.
 */
export function joinPulses(pulses: readonly TempoChange[], barBeats: number): TempoMap {
  const map: TempoChange[] = []
  for (const pulse of pulses) {
    while (map.length > 0 && map[map.length - 1].seconds >= pulse.seconds) map.pop()
    const last = map.at(-1)
    if (!last) {
      map.push(pulse)
      continue
    }
    const reached = beatOf(last, pulse.seconds)
    const beat = pulse.beat + barBeats * Math.round((reached - pulse.beat) / barBeats)
    if (Math.abs(beat - reached) > SAME_BEATS) {
      const seconds = Math.max(last.seconds, pulse.seconds - (60 * barBeats) / last.bpm)
      const from = beatOf(last, seconds)
      // With too little time to meet it in, this pulse waits for the next.
      if (beat <= from) continue
      if (seconds === last.seconds) map.pop()
      map.push({ seconds, beat: from, bpm: (60 * (beat - from)) / (pulse.seconds - seconds) })
    }
    map.push({ ...pulse, beat })
  }
  return map
}
