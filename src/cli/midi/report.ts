// What `midi` says of a take.
import type { Kit } from '../../drums/kit.js'
import { UserError } from '../../errors.js'
import { WRITTEN_PITCHES, type WrittenPitch } from '../../formats/musicxml/staff.js'
import { noteName } from '../../music/scale.js'
import type { Arrangement, TakeFindings } from '../../score/arrange.js'
import { keyName, transposedKey } from '../../score/key.js'
import { barBeats } from '../../score/notes.js'
import { DEFAULT_BPM, STRAIGHT_PERCENT, type Score } from '../../score/score.js'
import { beatAt, secondsAt } from '../../score/tempo.js'
import type { Job } from '../batch.js'

/** Further out than this, some notes begin to land on the wrong key. */
const NOTICEABLE_CENTS = 20
const FEWEST_NOTES_FOR_TUNING = 5
/** A drifting tempo is told by its first and last bars, this many of each. */
const END_BARS = 2

export function noNotesWarning(kit: Kit | undefined): string {
  const missing = kit ? "none of the kit's sounds and no sung notes" : 'no sung notes'
  return `${missing} were found. If the voice is faint, raise --sensitivity or lower --gate.`
}

export function noPulseError(name: string): UserError {
  return new UserError(`${name} has no steady pulse for the chart to follow. Give --bpm the tempo.`)
}

/** What the user asked to have found. */
export interface Questions {
  isFollowed: boolean
  findsKey: boolean
  findsPulse: boolean
  transposeSemitones: number
  kit?: Kit
}

export function tuningRemark({ score, findings: { offsetCents } }: Arrangement, isFollowed: boolean): string[] {
  const noteCount = score.tracks[0].notes.length
  const cents = Math.round(Math.abs(offsetCents))
  const amount = `about ${cents} cents ${offsetCents < 0 ? 'flat' : 'sharp'}`
  if (isFollowed) return [`sung ${cents === 0 ? 'at concert pitch' : amount}`]
  return cents > NOTICEABLE_CENTS && noteCount >= FEWEST_NOTES_FOR_TUNING
    ? [`sung ${amount}, which --follow tuning corrects`]
    : []
}

function keyRemark({ key }: TakeFindings, transposeSemitones: number): string {
  if (key === undefined) return 'too few different notes to name a key'
  return `the key is likeliest ${keyName(transposedKey(key, transposeSemitones))}`
}

function tempoRemark({ tempo, meter }: Score): string {
  if (tempo.length === 1) return `${Number(tempo[0].bpm.toFixed(1))} bpm`
  const [first, last] = [tempo[0].beat, tempo[tempo.length - 1].beat]
  const endBeats = Math.min(END_BARS * barBeats(meter), (last - first) / 2)
  const bpmOver = (from: number, to: number): number =>
    Math.round((60 * (to - from)) / (secondsAt(tempo, to) - secondsAt(tempo, from)))
  const [firstBpm, lastBpm] = [bpmOver(first, first + endBeats), bpmOver(last - endBeats, last)]
  return `about ${bpmOver(first, last)} bpm (${firstBpm} at first, and ${lastBpm} at the end)`
}

export function pulseRemark(score: Score): string {
  const { tempo, meter, swingPercent } = score
  // A first note may come so early that its bar line is before the recording.
  const barLine = Math.max(0, Math.ceil(beatAt(tempo, 0) / barBeats(meter))) * barBeats(meter)
  const swing = swingPercent === STRAIGHT_PERCENT ? 'straight' : `swing ${swingPercent}`
  return `${tempoRemark(score)}; ${swing}; downbeat at ${secondsAt(tempo, barLine).toFixed(2)} s`
}

/** Says when the lead's part goes beyond what its horn can play. */
export function rangeWarning({ tracks }: Score, pitch: WrittenPitch, transposeSemitones: number): string | undefined {
  const { semitones, range: [lowestKey, highestKey] } = WRITTEN_PITCHES[pitch]
  const keys = tracks[0].notes.map(({ key }) => key + transposeSemitones + semitones)
  const [under, over] = [keys.filter((key) => key < lowestKey).length, keys.filter((key) => key > highestKey).length]
  if (under + over === 0) return undefined
  const range = `the horn's written range, ${noteName(lowestKey)} to ${noteName(highestKey)}`
  const remedy = `--transpose ${transposeSemitones + (under > over ? 12 : -12)} moves the part an octave`
  return `${under + over} of ${keys.length} notes lie beyond ${range}. ${remedy}.`
}

export function report({ score, findings }: Arrangement, questions: Questions, { tell, warn }: Job): void {
  const noteCount = score.tracks[0].notes.length
  const hitCount = score.tracks.find(({ isDrums }) => isDrums)?.notes.length
  if (noteCount === 0 && !hitCount) return warn(noNotesWarning(questions.kit))
  const { crowdedOutCount, lacksPulse } = findings
  if (lacksPulse) {
    warn(`no steady pulse was found, so the notes keep their sung times, at ${DEFAULT_BPM} bpm. Give --bpm the tempo.`)
  }
  if (crowdedOutCount > 0) warn(`the grid had no room for ${crowdedOutCount} of the notes. A finer --grid keeps them.`)
  const remarks = [
    ...(hitCount === undefined ? [] : [`${hitCount} ${hitCount === 1 ? 'hit' : 'hits'}`]),
    ...(questions.findsPulse && !lacksPulse ? [pulseRemark(score)] : []),
    ...tuningRemark({ score, findings }, questions.isFollowed),
    ...(questions.findsKey ? [keyRemark(findings, questions.transposeSemitones)] : []),
  ]
  if (remarks.length > 0) tell([`${noteCount} ${noteCount === 1 ? 'note' : 'notes'}`, ...remarks].join('; '))
}
