import type { Meter, TempoChange } from '../../score/score.js'

/** As `beatAt`, for one steady tempo. */
export function beatOf(pulse: TempoChange, seconds: number): number {
  return pulse.beat + ((seconds - pulse.seconds) * pulse.bpm) / 60
}

export function secondsOf(pulse: TempoChange, beat: number): number {
  return pulse.seconds + ((beat - pulse.beat) * 60) / pulse.bpm
}

/** The length of what a player counts and taps, in quarter notes: in 6/8 it is the dotted quarter. */
export function countedBeats({ count, unit }: Meter): number {
  return unit === 8 && count > 3 && count % 3 === 0 ? 1.5 : 4 / unit
}
