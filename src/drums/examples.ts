// Picks out the hits in a recording of one sound, made again and again.
import { clamp, median, quantile } from '../dsp/math.js'
import { powerToDb, dbToPower } from '../dsp/units.js'
import { BAND_COUNT } from './bands.js'
import { SHAPE_LENGTH, SLICE_COUNT } from './burst.js'
import type { HeardBurst } from './burst-log.js'
import { SAME_ATTACK_SECONDS, SEQUEL_SECONDS } from './hit-rules.js'
import { FEWEST_EXAMPLES, type KitSound, LONGEST_PITCHED_SECONDS, MOST_EXAMPLES, textOfShape } from './kit.js'

/** Examples are made one at a time, so a burst that comes sooner than this is part of the last. */
const LEAST_GAP_SECONDS = 0.2
/** An example is within this of the loud ones. */
const SPREAD_DB = 18
/** An example stands this far over what came before it. */
const CLEAR_DB = 10
/** One example that is held for long does not speak for the rest. */
const PITCHED_QUANTILE = 0.8
/** A hit's pitch may last this much longer than the examples' did. */
const PITCHED_SLACK = 1.2

export interface Example {
  first: HeardBurst
  sequels: HeardBurst[]
}

function peakDbOf({ burst: { shape } }: HeardBurst): number {
  const powerOf = (slice: number): number =>
    shape.subarray(slice * BAND_COUNT, (slice + 1) * BAND_COUNT).reduce((sum, db) => sum + dbToPower(db), 0)
  return powerToDb(Math.max(...Array.from({ length: SLICE_COUNT }, (_, slice) => powerOf(slice))))
}

function grouped(bursts: readonly HeardBurst[], canBegin: (heard: HeardBurst) => boolean): Example[] {
  const examples: Example[] = []
  for (const heard of bursts) {
    const last = examples.at(-1)
    const seconds = heard.seconds - (last?.first.seconds ?? -Infinity)
    if (seconds > LEAST_GAP_SECONDS && canBegin(heard)) examples.push({ first: heard, sequels: [] })
    else if (seconds < SEQUEL_SECONDS) last?.sequels.push(heard)
  }
  return examples
}

/** Begins each example at the burst that is most like the others' first, since a smack of the lips may come sooner. */
function aligned(examples: Example[]): Example[] {
  const shapes = examples.map(({ first }) => first.burst.shape)
  const usual = Array.from({ length: SHAPE_LENGTH }, (_, at) => median(shapes.map((shape) => shape[at])))
  const distanceOf = ({ burst: { shape } }: HeardBurst): number =>
    shape.reduce((sum, db, at) => sum + Math.abs(db - usual[at]), 0)
  return examples.map(({ first, sequels }) => {
    const bursts = [first, ...sequels]
    const best = bursts.reduce((best, heard) => (distanceOf(heard) < distanceOf(best) ? heard : best))
    return { first: best, sequels: bursts.filter(({ seconds }) => seconds > best.seconds) }
  })
}

/** Passes over breaths and the room, which are much softer than the examples. */
export function findExamples(all: readonly HeardBurst[]): Example[] {
  const bursts = all.filter(({ burst }) => burst.sliceCount === SLICE_COUNT && burst.passesGate)
  const peaksDb = new Map(bursts.map((heard) => [heard, peakDbOf(heard)]))
  const peakOf = (heard: HeardBurst): number => peaksDb.get(heard) as number
  // A cough or a knock may be louder than any example.
  const loudestDb = grouped(bursts, () => true)
    .map(({ first, sequels }) => Math.max(...[first, ...sequels].map(peakOf)))
  const loudDb = median(loudestDb.sort((a, b) => b - a).slice(0, FEWEST_EXAMPLES))
  const isLoud = (heard: HeardBurst): boolean => peakOf(heard) > Math.max(loudDb - SPREAD_DB, heard.beforeDb + CLEAR_DB)
  return aligned(grouped(bursts, isLoud))
}

/** What a kit keeps of these examples. */
export function soundOf(name: string, key: number, found: Example[]): KitSound {
  const examples = found.slice(0, MOST_EXAMPLES)
  const pitchedSeconds = examples.map(({ first, sequels }) =>
    Math.max(...[first, ...sequels].map(({ pitchedUntilSeconds }) => pitchedUntilSeconds)) - first.seconds)
  const longestSeconds = clamp(PITCHED_SLACK * quantile(pitchedSeconds, PITCHED_QUANTILE), 0, LONGEST_PITCHED_SECONDS)
  return {
    name,
    key,
    usualDb: Math.round(median(examples.map(({ first }) => first.burst.levelDb))),
    pitchedSeconds: Number(longestSeconds.toFixed(3)),
    examples: examples.map(({ first }) => textOfShape(first.burst.shape)),
    sequels: examples
      .flatMap(({ first, sequels }) => sequels.filter(({ seconds }) => seconds - first.seconds > SAME_ATTACK_SECONDS))
      .slice(0, MOST_EXAMPLES)
      .map(({ burst }) => textOfShape(burst.shape)),
  }
}
