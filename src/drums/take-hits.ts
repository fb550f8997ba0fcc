// A whole take's hits, and which of its notes are left to the instrument.
import { median } from '../dsp/math.js'
import type { Note, Score } from '../score/score.js'
import { NOMINAL_HOP_SECONDS } from '../voice/constants.js'
import { type Burst, PROMPT_SLICES, SLICE_END_HOPS } from './burst.js'
import type { HeardBurst } from './burst-log.js'
import { matchOf } from './fit.js'
import {
  HIT_SECONDS, LEAST_GAP_SECONDS, PHRASE_SECONDS, SAME_ATTACK_SECONDS, forceOfHit, isGhost, isLikeSound, isSequel,
} from './hit-rules.js'
import type { KitModel, KitMatch } from './model.js'
import type { KitSetup } from './setup.js'

/** A vowel comes within this long of its consonant. */
const CONSONANT_SECONDS = 0.12
/** A pitch that outlasts its hit's by this much is a sung note. */
const HELD_SECONDS = 0.08
/** The doubt that lies on a burst near a sung note. */
const PHRASE_DOUBT = 0.5

interface Hit {
  seconds: number
  burst: Burst
  match: KitMatch
  /** Against the kit's examples of its sound. */
  overUsualDb: number
  /** A pitch that goes on beyond this time is not its own. */
  heldSeconds: number
}

/** Each burst is judged from as much of it as comes before the next hit, so they are taken from last to first. */
function candidatesOf(bursts: readonly HeardBurst[], model: KitModel): Hit[] {
  const found: Hit[] = []
  for (const { seconds, burst } of bursts.toReversed()) {
    if (!burst.passesGate || burst.sliceCount < PROMPT_SLICES) continue
    const next = found.findLast((hit) => !isSequel(hit.burst, hit.match, hit.seconds - seconds))
    const clearHops = ((next?.seconds ?? Infinity) - seconds) / NOMINAL_HOP_SECONDS
    const sliceCount = Math.min(burst.sliceCount, SLICE_END_HOPS.filter((hops) => hops <= clearHops).length)
    const match = matchOf(model, burst.shape, sliceCount)
    if (!isLikeSound(match, 0)) continue
    const heldSeconds = seconds + Math.max(CONSONANT_SECONDS, model.pitchedSeconds[match.nearest]) + HELD_SECONDS
    found.push({ seconds, burst, match, overUsualDb: burst.levelDb - model.usualDb[match.nearest], heldSeconds })
  }
  return found.reverse()
}

/** Of two that are too close to be hits, the later takes the earlier's place only if it is more like its sound. */
function withoutSequels(candidates: Hit[]): Hit[] {
  const hits: Hit[] = []
  for (const hit of candidates) {
    const last = hits.at(-1)
    const afterSeconds = hit.seconds - (last?.seconds ?? -Infinity)
    const isRival = afterSeconds > SAME_ATTACK_SECONDS && afterSeconds < LEAST_GAP_SECONDS && hit.match.sequelLead < 0
    if (!last || !isSequel(hit.burst, hit.match, afterSeconds)) hits.push(hit)
    else if (isRival && hit.match.distance < last.match.distance) hits[hits.length - 1] = hit
  }
  return hits
}

/** The notes that are more than the pitch of a hit. */
function sungAmong(notes: readonly Note[], hits: Hit[]): Note[] {
  let next = 0
  return notes.filter(({ startSeconds, endSeconds }) => {
    while (next < hits.length && hits[next].seconds < startSeconds + SAME_ATTACK_SECONDS) next++
    return next === 0 || Math.min(endSeconds, hits.at(next)?.seconds ?? Infinity) > hits[next - 1].heldSeconds
  })
}

/** The hits that neither begin a sung note nor lie in one, and that are unmistakable if they are near one. */
function unsungAmong(hits: Hit[], sung: Note[]): Hit[] {
  let next = 0
  return hits.filter(({ seconds, match }) => {
    while (next < sung.length && sung[next].endSeconds < seconds + SAME_ATTACK_SECONDS) next++
    const untilSeconds = (sung.at(next)?.startSeconds ?? Infinity) - seconds
    const sinceSeconds = next > 0 ? seconds - sung[next - 1].endSeconds : Infinity
    const isInPhrase = Math.min(untilSeconds, sinceSeconds) < PHRASE_SECONDS
    return untilSeconds > CONSONANT_SECONDS && isLikeSound(match, isInPhrase ? PHRASE_DOUBT : 0)
  })
}

function noteOf({ seconds, match, overUsualDb }: Hit, gainDb: number, { keys }: KitModel): Note {
  const [key, force] = [keys[match.nearest], forceOfHit(overUsualDb - gainDb)]
  return { key, startSeconds: seconds, endSeconds: seconds + HIT_SECONDS, force, attack: 1, slurred: false, curves: {} }
}

/** A hit that turns out to be a syllable gives back its note, which casts doubt on the hits about it. */
function shared(hits: Hit[], notes: readonly Note[]): { hits: Hit[]; sung: Note[] } {
  for (;;) {
    const sung = sungAmong(notes, hits)
    const unsung = unsungAmong(hits, sung)
    if (unsung.length === hits.length) return { hits, sung }
    hits = unsung
  }
}

/**
 * Adds a track of the take's hits, and takes their pitches out of the voice's. Force is on the take's own scale, so the
 * recording's gain does not matter.
 * @param score The notes that were found in the take, as one track.
 */
export function withDrums(score: Score, bursts: readonly HeardBurst[], model: KitModel, setup: KitSetup): Score {
  const [voice] = score.tracks
  const candidates = candidatesOf(bursts, model)
  const gainDb = median(candidates.map(({ overUsualDb }) => overUsualDb))
  const found = withoutSequels(candidates.filter(({ burst }) => !isGhost(burst.levelDb - gainDb, model)))
  const { hits, sung } = shared(found, setup.playsInstrument ? voice.notes : [])
  const drums = { name: 'Drums', isDrums: true, notes: hits.map((hit) => noteOf(hit, gainDb, model)) }
  return { ...score, tracks: [{ ...voice, notes: sung }, drums] }
}
