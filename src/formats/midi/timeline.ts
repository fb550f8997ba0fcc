// A MIDI file starts on a bar line, and a take may start anywhere in a bar. A lead-in at a tempo of its own takes up
// the difference, so that the file lines up with the audio and its bar lines are the score's.
import { barBeats } from '../../score/notes.js'
import { EMPTY_SCORE, type Meter, type Score, type TempoMap } from '../../score/score.js'
import { beatAt, secondsAt } from '../../score/tempo.js'

export interface FileTiming {
  /** In the file's beats, of which beat 0 is at time 0. */
  tempo: TempoMap
  /** Empty for 4/4 throughout, which MIDI assumes. */
  meters: { beat: number; meter: Meter }[]
}

/** A take that starts this near a bar line needs no lead-in. */
const NEGLIGIBLE_SECONDS = 0.002
/** Sequencers limit the tempo. A lead-in that would be faster than this is made a short bar. */
const FASTEST_LEAD_IN_BPM = 400
/** A short bar is counted in notes no finer than this, which holds that limit for any lead-in over 10 ms. */
export const FINEST_UNIT = 64
/** The time of a beat at that tempo. */
export const ROOMY_LEAD_IN_SECONDS = 60 / FASTEST_LEAD_IN_BPM
/** Rounding must not put a note that is on a beat just before it. */
const MARGIN_BEATS = 1e-6

/** The score's beat at which its own tempo takes over: within two bars, and before the first note if it can. */
function leadInEnd({ tempo, meter }: Score, startBeat: number, firstSeconds: number): number {
  const bar = barBeats(meter)
  const firstBeat = beatAt(tempo, firstSeconds)
  const latest = Math.min((Math.ceil(startBeat / bar) + 1) * bar, startBeat < 0 ? 0 : Infinity)
  const choices = [Math.min(latest, Math.floor(firstBeat + MARGIN_BEATS)), Math.min(latest, firstBeat)]
  const after = (seconds: number): number | undefined => choices.find((beat) => secondsAt(tempo, beat) > seconds)
  return after(ROOMY_LEAD_IN_SECONDS) ?? after(NEGLIGIBLE_SECONDS) ?? Math.floor(startBeat) + 1
}

/** Of the multiples of `stepBeats` about the take's start, the one from which the lead-in's tempo changes least. */
function originOf(startBeat: number, endBeat: number, stepBeats: number): number {
  const before = Math.floor(startBeat / stepBeats) * stepBeats
  const change = (origin: number): number => Math.abs(Math.log((endBeat - origin) / (endBeat - startBeat)))
  return before + stepBeats < endBeat && change(before + stepBeats) < change(before) ? before + stepBeats : before
}

/** The tempo map from one of its beats on, counted from `origin`. */
function tempoFrom(tempo: TempoMap, beat: number, origin: number): TempoMap {
  const later = tempo.filter((change, i) => i > 0 && change.beat > beat)
  const { bpm } = tempo[tempo.length - later.length - 1]
  return [{ seconds: secondsAt(tempo, beat), beat, bpm }, ...later].map((change) => ({
    ...change, beat: change.beat - origin,
  }))
}

/** @param firstSeconds When the first note begins that must keep its place in the bar. */
export function timelineOf(score: Score, firstSeconds: number): FileTiming {
  const { tempo, meter } = score
  const bar = barBeats(meter)
  const isUsual = meter.count === EMPTY_SCORE.meter.count && meter.unit === EMPTY_SCORE.meter.unit
  const meters = isUsual ? [] : [{ beat: 0, meter }]
  const startBeat = beatAt(tempo, 0)
  const barLine = Math.round(startBeat / bar) * bar
  if (Math.abs(secondsAt(tempo, barLine)) <= NEGLIGIBLE_SECONDS) {
    return { tempo: tempoFrom(tempo, barLine, barLine), meters }
  }

  const endBeat = leadInEnd(score, startBeat, firstSeconds)
  const bpmFrom = (origin: number): number => (60 * (endBeat - origin)) / secondsAt(tempo, endBeat)
  let origin = originOf(startBeat, endBeat, bar), unit = meter.unit / 2
  while (bpmFrom(origin) > FASTEST_LEAD_IN_BPM && unit < FINEST_UNIT) {
    unit *= 2
    origin = originOf(startBeat, endBeat, 4 / unit)
  }
  const shortBeats = Math.ceil(origin / bar) * bar - origin
  const shortBar = { beat: 0, meter: { count: (shortBeats * unit) / 4, unit } }
  return {
    tempo: [{ seconds: 0, beat: 0, bpm: bpmFrom(origin) }, ...tempoFrom(tempo, endBeat, origin)],
    meters: shortBeats > 0 ? [shortBar, { beat: shortBeats, meter }] : meters,
  }
}
