import { median } from '../../../dsp/math.js'
import { dbToGain } from '../../../dsp/units.js'
import { LEAST_SLUR_SEMITONES, NoteLattice } from '../lattice.js'
import { LONG_SLIDE_SECONDS, SYLLABLE_SECONDS } from '../spans.js'
import { withoutBlips } from './blips.js'
import { type Phrase, phrasesOf } from './phrases.js'
import type { TakeNote } from './take-note.js'
import type { VoiceTrack } from './track.js'

/** Rows of a phrase that are one note, on about this pitch. */
interface Span {
  from: number
  to: number
  pitch: number
  slurred: boolean
  /** The part of it in which the voice rests on a pitch. */
  restedSeconds: number
}

/** The settled pitch is smooth enough to show its speed in this time. */
const STILL_SECONDS = 0.02
/** A change of pitch with stronger cues than this has a syllable of its own. */
const SLUR_STRENGTH = 0.6
/** A scoop starts a syllable near its note, is clearly shorter than it, and rests on a pitch for less than this. */
const SCOOP_RESTED_SECONDS = 0.1
const SCOOP_SEMITONES = 2.5
const NOTE_PER_SCOOP = 1.5
/** A slide rests for less than this share of its length. */
const SLIDE_RESTED_SHARE = 0.1
/** The widest vibrato. What lies further from a note is on its way to or from it. */
const OWN_SEMITONES = 1.75

/** The notes on the lattice's cheapest path through the phrase. */
function decode({ pitch, dipDb, strength }: Phrase, lattice: NoteLattice): Span[] {
  const { length } = pitch
  const [noteSteps, gapSteps] = [new Int32Array(length), new Int32Array(length)]
  const [levels, slurs] = [new Float32Array(length), new Uint8Array(length)]
  const rested = new Float32Array(length + 1)
  lattice.reset()
  for (let row = 0; row < length; row++) lattice.cover(pitch[row])
  for (let row = 0; row < length; row++) {
    lattice.process(pitch[row], dipDb[row], strength[row])
    noteSteps[row] = lattice.noteStep
    gapSteps[row] = lattice.gapStep
    levels[row] = lattice.pitch
    rested[row + 1] = lattice.restedSeconds
    slurs[row] = +lattice.isSlurred
  }
  const spans: Span[] = []
  for (let to = length, isJoined = false; to > 0; ) {
    if (!isJoined && gapSteps[to - 1] >= 0) to = gapSteps[to - 1]
    if (to === 0) break
    const from = noteSteps[to - 1]
    isJoined = slurs[to - 1] === 1
    const slurred = isJoined && strength[from] < SLUR_STRENGTH
    spans.push({ from, to, pitch: levels[to - 1], slurred, restedSeconds: rested[to] - rested[from] })
    to = from
  }
  return spans.reverse()
}

function isScoop({ from, to, pitch, slurred, restedSeconds }: Span, next: Span): boolean {
  const isShort = restedSeconds < SCOOP_RESTED_SECONDS && NOTE_PER_SCOOP * (to - from) < next.to - next.from
  return !slurred && isShort && Math.abs(next.pitch - pitch) < SCOOP_SEMITONES
}

function isSlide({ from, to, restedSeconds }: Span, curve: Float32Array, stepSeconds: number): boolean {
  if (restedSeconds > SLIDE_RESTED_SHARE * (to - from) * stepSeconds) return false
  // A wide vibrato never rests either, but the two halves of its note are level.
  const middle = Math.floor((from + to) / 2)
  return Math.abs(median(curve.subarray(middle, to)) - median(curve.subarray(from, middle))) > LEAST_SLUR_SEMITONES
}

/** Joins each scoop to the note that it leads into, and each slide or fall to the note that it leaves. */
function withOrnamentsJoined(spans: Span[], { pitch }: Phrase, { stepSeconds }: VoiceTrack): Span[] {
  const joined: Span[] = []
  for (const span of spans) {
    const last = span.slurred ? joined.at(-1) : undefined
    if (last && isSlide(span, pitch, stepSeconds)) last.to = span.to
    else if (last && isScoop(last, span)) Object.assign(last, { ...span, from: last.from, slurred: false })
    else joined.push({ ...span })
  }
  return joined
}

/** Where the voice is long out of the bend's reach, cuts that slide into notes that each stay within it. */
function withinReach(spans: Span[], { pitch }: Phrase, reachSemitones: number, track: VoiceTrack): Span[] {
  const owners = new Array<Span | undefined>(pitch.length)
  for (const span of spans) owners.fill(span, span.from, span.to)
  const isOut = (row: number, span?: Span): boolean =>
    span !== undefined && Math.abs(pitch[row] - Math.round(span.pitch)) > reachSemitones
  for (let from = 0, to = 0; from < pitch.length; from = ++to) {
    while (isOut(to, owners[to])) to++
    if (to - from < track.rowsIn(LONG_SLIDE_SECONDS)) continue
    for (let row = from, part: Span | undefined; row < to; row++) {
      const startsSyllable = row === owners[row]!.from && !owners[row]!.slurred
      const slurred = !startsSyllable
      if (!part || startsSyllable || isOut(row, part)) part = { ...owners[row]!, from: row, pitch: pitch[row], slurred }
      owners[row] = part
    }
  }
  const parts: Span[] = []
  owners.forEach((owner, row) => {
    if (!owner) return
    if (owner !== owners[row - 1]) parts.push({ ...owner, from: row, slurred: owner.slurred || row > owner.from })
    parts[parts.length - 1].to = row + 1
  })
  return parts
}

/** The median of the pitches that are the note's own, each weighted by its loudness. */
function settledPitch(curve: Float32Array, energyDb: Float32Array, roughPitch: number): number {
  const weights = new Float64Array(2 * 100 * OWN_SEMITONES + 1)
  let left = 0
  for (let row = 0; row < curve.length; row++) {
    const cents = Math.round(100 * (curve[row] - roughPitch + OWN_SEMITONES))
    if (cents < 0 || cents >= weights.length) continue
    const weight = dbToGain(energyDb[row])
    weights[cents] += weight
    left += weight / 2
  }
  const cents = weights.findIndex((weight) => (left -= weight) < 0)
  return cents < 0 ? median(curve) : roughPitch - OWN_SEMITONES + cents / 100
}

function noteOf({ from, to, pitch, slurred }: Span, phrase: Phrase, track: VoiceTrack): TakeNote {
  const firstRow = phrase.firstRow + from
  const curve = phrase.pitch.subarray(from, to)
  // The analyser has measured a syllable's consonant well before the next can start.
  const attackRow = firstRow + Math.min(curve.length - 1, track.rowsIn(SYLLABLE_SECONDS / 2))
  const attack = slurred ? 0 : track.attack[attackRow]
  return { firstRow, curve, pitch: settledPitch(curve, track.energyDb.subarray(firstRow), pitch), slurred, attack }
}

/**
 * The notes of a whole take, in order.
 * @param reachSemitones A slide that stays further than this from its key for long is played as notes.
 */
export function findNotes(track: VoiceTrack, reachSemitones: number): TakeNote[] {
  const lattice = new NoteLattice(track.stepSeconds, STILL_SECONDS)
  const notes = Array.from(phrasesOf(track)).flatMap((phrase) => {
    const spans = withOrnamentsJoined(decode(phrase, lattice), phrase, track)
    return withinReach(spans, phrase, reachSemitones, track).map((span) => noteOf(span, phrase, track))
  })
  return withoutBlips(notes, track)
}
