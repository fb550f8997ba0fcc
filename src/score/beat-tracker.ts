// Counts a melody: gives each note its place in the bars. The model is a switching Kalman filter. A clock with a
// wandering tempo says when each place falls, `RhythmPrior` says which places are likely, and a beam search keeps the
// likeliest readings of the notes so far.
import { STRAIGHT_PERCENT, type Meter } from './score.js'
import { RhythmPrior, TICKS_PER_BEAT, pulseBeats } from './rhythm-prior.js'
import { swungBeat } from './swing.js'

export interface Onset {
  seconds: number
  /** How much louder than its neighbours the note is, from -2 to 2. */
  accent: number
  /** How much longer it lasts than the note before (the first, than the next), in doublings from -1.5 to 1.5. */
  lengthening: number
  /** A singer may take their time over a breath. */
  followsRest: boolean
}

/** One way of singing, which holds for a whole take. */
interface Manner {
  swingPercent: number
  /** The standard deviation of a note about its place. */
  errorSeconds: number
}

/** One reading of the notes up to some onset. */
interface Reading {
  before: Reading | undefined
  manner: Manner
  /** False where the onset is an ornament or a slip, with no place of its own. */
  isCounted: boolean
  /** The singer came in freely, and the clock was set again. */
  isReentry: boolean
  tick: number
  lastTicks: number
  logChance: number
  // The clock at `tick`, and the covariance of its two numbers.
  seconds: number
  beatSeconds: number
  timeVariance: number
  covariance: number
  beatVariance: number
}

export interface Count {
  /** The onsets that have a place, in straight beats from a bar line. */
  places: { seconds: number; beat: number; isReentry: boolean }[]
  swingPercent: number
  /** The log of the likelihood of the onsets after the first, as a density in seconds. */
  logChance: number
}

const SWING_PERCENTS = [STRAIGHT_PERCENT, 60, 67]
/** A practised singer's error, and an amateur's. */
const ERRORS_SECONDS = [0.018, 0.04]
/** Before any note is heard, swing is this much less likely than straight time, as a log. */
const SWING_LOG_CHANCE = -2
/** Over one beat, the clock's time and its beat's length wander by these shares of the singer's error. */
const TIME_WANDER = 0.4
const BEAT_WANDER = 0.25
const SLOWEST_PULSE_BPM = 50
const FASTEST_PULSE_BPM = 240
const TEMPO_STEP = 1.12
/** Listeners tap near this tempo, and so choose between a reading and its double. The cost is per note and octave². */
const EASIEST_PULSE_BPM = 116
const TEMPO_COST = 0.4
/** Of ornaments and slips, as a log of their rate a second. */
const UNCOUNTED_LOG_CHANCE = -3.5
const REENTRY_LOG_CHANCE = -2.5
const REENTRY_ERROR_SECONDS = 0.2
/** The mean `accent` on a bar line. */
const BAR_ACCENT = 0.6
/** The mean `lengthening` on a bar line or a half bar: a short note leads to a long one on a strong beat. */
const STRONG_LENGTHENING = 0.4
/** Half of all melodies begin on a bar line, and more end on one. */
const EDGE_LOG_CHANCE = 1.5
/** The search keeps at most this many readings, and none that is less likely than the best by this log. */
const BEAM_WIDTH = 300
const BEAM_LOG_DEPTH = 11
/** Readings that agree in all else, and in tempo to this share, are one. */
const SAME_TEMPO_SHARE = 0.04
const WIDEST_DEVIATIONS = 3.5

function firstReadings(onset: Onset, prior: RhythmPrior, pulse: number, swings: number[]): Reading[] {
  const manners = swings.flatMap((swingPercent) =>
    ERRORS_SECONDS.map((errorSeconds) => ({ swingPercent, errorSeconds })))
  const readings: Reading[] = []
  for (let bpm = SLOWEST_PULSE_BPM; bpm <= FASTEST_PULSE_BPM; bpm *= TEMPO_STEP) {
    const beatSeconds = 60 / bpm / pulse
    for (const manner of manners) {
      for (let tick = 0; tick < prior.barTicks; tick += TICKS_PER_BEAT / 2) {
        const logChance = Math.log(prior.chanceAt(tick)) + stressLog(onset, tick, prior) +
          (tick === 0 ? EDGE_LOG_CHANCE : 0) + (manner.swingPercent === STRAIGHT_PERCENT ? 0 : SWING_LOG_CHANCE)
        readings.push({
          before: undefined, manner, isCounted: true, isReentry: false, tick, lastTicks: 0, logChance,
          seconds: onset.seconds, beatSeconds, timeVariance: manner.errorSeconds ** 2, covariance: 0,
          beatVariance: ((beatSeconds * (TEMPO_STEP - 1)) / 2) ** 2,
        })
      }
    }
  }
  const total = Math.log(readings.reduce((sum, { logChance }) => sum + Math.exp(logChance), 0))
  return readings.map((reading) => ({ ...reading, logChance: reading.logChance - total }))
}

const tempoCost = (pulseBpm: number): number => TEMPO_COST * Math.log2(pulseBpm / EASIEST_PULSE_BPM) ** 2

/** How much an onset's loudness and length favour a place, as a log. Each is normal, with a deviation of 1. */
function stressLog({ accent, lengthening }: Onset, tick: number, prior: RhythmPrior): number {
  const favour = (value: number, mean: number): number => mean * (value - mean / 2)
  return (tick % prior.barTicks === 0 ? favour(accent, BAR_ACCENT) : 0) +
    (prior.isStrong(tick) ? favour(lengthening, STRONG_LENGTHENING) : 0)
}

/** Offers each reading in which `onset` has a place after that of `from`: one step of the Kalman filter. */
function extend(
  from: Reading, onset: Onset, isReentry: boolean, prior: RhythmPrior, offer: (next: Reading) => void,
): void {
  const { manner, tick: fromTick, beatSeconds } = from
  const errorVariance = manner.errorSeconds ** 2
  const timeVarianceAfter = (beats: number): number =>
    from.timeVariance + 2 * beats * from.covariance + beats * beats * from.beatVariance +
    beats * TIME_WANDER ** 2 * errorVariance + (isReentry ? REENTRY_ERROR_SECONDS ** 2 : 0)
  const likeliestBeats = (onset.seconds - from.seconds) / beatSeconds
  const spreadBeats = (WIDEST_DEVIATIONS * Math.sqrt(timeVarianceAfter(likeliestBeats) + errorVariance)) / beatSeconds
  // The margin is for swing. After a long rest any place will do, so one bar of them is enough.
  const reachTicks = Math.min(prior.barTicks / 2, (spreadBeats + 0.2) * TICKS_PER_BEAT)
  const fromBeat = swungBeat(fromTick / TICKS_PER_BEAT, manner.swingPercent)
  const middleTicks = likeliestBeats * TICKS_PER_BEAT
  for (let ticks = Math.max(1, Math.ceil(middleTicks - reachTicks)); ticks <= middleTicks + reachTicks; ticks++) {
    const tick = fromTick + ticks
    if (prior.chanceAt(tick) === 0) continue
    const beats = swungBeat(tick / TICKS_PER_BEAT, manner.swingPercent) - fromBeat
    if (beats <= 0 || Math.abs(beats - likeliestBeats) > spreadBeats) continue
    const timeVariance = timeVarianceAfter(beats)
    const covariance = from.covariance + beats * from.beatVariance
    const variance = timeVariance + errorVariance
    const lateSeconds = onset.seconds - from.seconds - beats * beatSeconds
    offer({
      before: from, manner, isCounted: true, isReentry, tick, lastTicks: ticks,
      logChance: from.logChance + prior.logChance(fromTick, ticks, from.lastTicks) +
        (isReentry ? REENTRY_LOG_CHANCE : 0) + stressLog(onset, tick, prior) -
        0.5 * (lateSeconds ** 2 / variance + Math.log(2 * Math.PI * variance)),
      seconds: onset.seconds - (lateSeconds * errorVariance) / variance,
      beatSeconds: beatSeconds + (lateSeconds * covariance) / variance,
      timeVariance: (timeVariance * errorVariance) / variance,
      covariance: (covariance * errorVariance) / variance,
      beatVariance: from.beatVariance + beats * BEAT_WANDER ** 2 * errorVariance - covariance ** 2 / variance,
    })
  }
}

function advance(readings: Reading[], onset: Onset, prior: RhythmPrior, pulse: number): Reading[] {
  const best = new Map<Manner, Map<number, Reading>>()
  let bestLog = -Infinity
  const offer = (next: Reading): void => {
    if (next.logChance < bestLog - BEAM_LOG_DEPTH) return
    const bpm = 60 / next.beatSeconds / pulse
    if (!(bpm > SLOWEST_PULSE_BPM / TEMPO_STEP && bpm < FASTEST_PULSE_BPM * TEMPO_STEP)) return
    next.logChance -= tempoCost(bpm)
    bestLog = Math.max(bestLog, next.logChance)
    const tempo = Math.round(Math.log(bpm) / SAME_TEMPO_SHARE)
    const key = 2 * (tempo * prior.barTicks + (next.tick % prior.barTicks)) + Number(next.isCounted)
    const rivals = best.get(next.manner) ?? new Map<number, Reading>()
    if (next.logChance > (rivals.get(key)?.logChance ?? -Infinity)) best.set(next.manner, rivals.set(key, next))
  }
  for (const from of readings) {
    extend(from, onset, false, prior, offer)
    if (onset.followsRest) extend(from, onset, true, prior, offer)
    offer({ ...from, before: from, isCounted: false, logChance: from.logChance + UNCOUNTED_LOG_CHANCE })
  }
  const kept = [...best.values()].flatMap((rivals) => [...rivals.values()])
  return kept.filter(({ logChance }) => logChance > bestLog - BEAM_LOG_DEPTH)
    .sort((a, b) => b.logChance - a.logChance).slice(0, BEAM_WIDTH)
}

/** @param swingPercent The swing, if it is known. */
export function countOnsets(onsets: readonly Onset[], meter: Meter, swingPercent?: number): Count {
  const prior = new RhythmPrior(meter)
  const pulse = pulseBeats(meter)
  const swings = meter.unit > 4 ? [STRAIGHT_PERCENT] : swingPercent === undefined ? SWING_PERCENTS : [swingPercent]
  let readings = firstReadings(onsets[0], prior, pulse, swings)
  for (const onset of onsets.slice(1)) readings = advance(readings, onset, prior, pulse)
  const finalLog = ({ logChance, tick }: Reading): number =>
    logChance + (tick % prior.barTicks ? 0 : EDGE_LOG_CHANCE / 2)
  const last = readings.reduce((best, reading) => (finalLog(reading) > finalLog(best) ? reading : best))
  const places: Count['places'] = []
  // The taste for easy tempos chooses among readings, and is no evidence against there being a pulse.
  let { logChance } = last
  for (let at: Reading | undefined = last, i = onsets.length - 1; at; at = at.before, i--) {
    if (i > 0) logChance += tempoCost(60 / at.beatSeconds / pulse)
    const { isCounted, tick, isReentry } = at
    if (isCounted) places.push({ seconds: onsets[i].seconds, beat: tick / TICKS_PER_BEAT, isReentry })
  }
  return { places: places.reverse(), swingPercent: last.manner.swingPercent, logChance }
}
