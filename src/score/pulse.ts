// Finds the tempo, its drift, the swing and the downbeat of a melody from its notes alone.
import { clamp, mean } from '../dsp/math.js'
import { type Count, type Onset, countOnsets } from './beat-tracker.js'
import { barBeats } from './notes.js'
import { EMPTY_SCORE, type Meter, type Note, STRAIGHT_PERCENT, type Score, type TempoMap } from './score.js'
import { swungBeat } from './swing.js'
import { beatAt } from './tempo.js'
import { fitTempo } from './tempo-fit.js'

export type Pulse = Pick<Score, 'tempo' | 'swingPercent'>

/** Whatever is given is kept to. */
export interface PulseHints {
  meter?: Meter
  swingPercent?: number
  /** A time near a bar line. */
  downbeatSeconds?: number
}

const FEWEST_ONSETS = 6
/** Notes that begin closer than this are a chord, or a note and its grace note. */
const SAME_ONSET_SECONDS = 0.06
const BREATH_SECONDS = 0.15
const ACCENT_NEIGHBOURS = 3
/** The usual difference of force between neighbours: about 3 dB. */
const USUAL_ACCENT = 0.1
/** Free singing has gaps that vary by at least this, as the standard deviation of their log. */
const LEAST_FREE_SPREAD = 0.5
/** A gap is not evidence for being longer than this, with a pulse or without. */
const LONGEST_GAP_SECONDS = 2.5
/**
 * How much likelier than free time a pulse must make the onsets, as a log, and what each onset takes off that: the
 * count is one reading, and the many that are nearly as good would add to it.
 */
const LEAST_EVIDENCE = 1
const EVIDENCE_PER_ONSET = 0.12
const LEAST_SWING_PERCENT = 55
const MOST_SWING_PERCENT = 75

function onsetsOf(notes: readonly Note[]): Onset[] {
  const onsets: Omit<Onset, 'lengthening'>[] = []
  let endSeconds = -Infinity
  notes.forEach((note, i) => {
    if (note.startSeconds - (onsets.at(-1)?.seconds ?? -Infinity) >= SAME_ONSET_SECONDS) {
      const about = notes.slice(Math.max(0, i - ACCENT_NEIGHBOURS), i + ACCENT_NEIGHBOURS + 1)
      const accent = clamp((note.force - mean(about.map(({ force }) => force))) / USUAL_ACCENT, -2, 2)
      onsets.push({ seconds: note.startSeconds, accent, followsRest: note.startSeconds - endSeconds > BREATH_SECONDS })
    }
    endSeconds = Math.max(endSeconds, note.endSeconds)
  })
  const lengths = onsets.map(({ seconds }, i) => (onsets.at(i + 1)?.seconds ?? endSeconds) - seconds)
  return onsets.map((onset, i) => ({
    ...onset, lengthening: clamp(Math.log2(lengths[i] / (lengths[i - 1] ?? lengths[1])), -1.5, 1.5),
  }))
}

/** The log of the likelihood of the onsets in free time, where the gaps are log-normal and independent. */
function freeLogChance(onsets: Onset[]): number {
  const gaps = onsets.slice(1).map(({ seconds }, i) => seconds - onsets[i].seconds)
  const logs = gaps.map((seconds) => Math.log(Math.min(LONGEST_GAP_SECONDS, seconds)))
  const middle = mean(logs)
  const variance = Math.max(LEAST_FREE_SPREAD ** 2, mean(logs.map((log) => (log - middle) ** 2)))
  const logScale = 0.5 * Math.log(2 * Math.PI * variance)
  return logs.reduce((sum, log) => sum - log - logScale - (0.5 * (log - middle) ** 2) / variance, 0)
}

const fitted = ({ places }: Count, swingPercent: number): TempoMap =>
  fitTempo(places.map((place) => ({ ...place, beat: swungBeat(place.beat, swingPercent) })))

/** Where the off-beats fall between their beats, more finely than the count's few choices. */
function measuredSwing(count: Count): number {
  let percent = count.swingPercent
  // The beats are fitted to the off-beats too, so each estimate moves them a little.
  for (let pass = 0; pass < 3 && percent !== STRAIGHT_PERCENT; pass++) {
    const tempo = fitted(count, percent)
    const offBeats = count.places.filter(({ beat }) => beat % 1 === 0.5)
    const found = Math.round(100 * mean(offBeats.map(({ seconds, beat }) => beatAt(tempo, seconds) - Math.floor(beat))))
    percent = found >= LEAST_SWING_PERCENT ? Math.min(found, MOST_SWING_PERCENT) : STRAIGHT_PERCENT
  }
  return percent
}

/** Beat 0 is the first bar line at or after the first note. Undefined when the notes have no steady pulse. */
export function findPulse(notes: readonly Note[], hints: PulseHints = {}): Pulse | undefined {
  const { meter = EMPTY_SCORE.meter, downbeatSeconds } = hints
  const onsets = onsetsOf(notes)
  if (onsets.length < FEWEST_ONSETS) return undefined
  const count = countOnsets(onsets, meter, hints.swingPercent)
  if (count.logChance - freeLogChance(onsets) < LEAST_EVIDENCE - EVIDENCE_PER_ONSET * onsets.length) return undefined
  const swingPercent = hints.swingPercent ?? measuredSwing(count)
  const tempo = fitted(count, swingPercent)
  const stepBeats = Math.min(1, 4 / meter.unit)
  const downbeat = downbeatSeconds === undefined
    ? Math.ceil(count.places[0].beat / barBeats(meter)) * barBeats(meter)
    : Math.round(beatAt(tempo, downbeatSeconds) / stepBeats) * stepBeats
  return { tempo: tempo.map((change) => ({ ...change, beat: change.beat - downbeat })), swingPercent }
}
