// What `midi` says of a take.
import type { Kit } from '../../drums/kit.js'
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

/** What the user asked to have found. */
export interface Questions {
  isFollowed: boolean
  findsKey: boolean
  findsPulse: boolean
  transposeSemitones: number
  kit?: Kit
}

function tuningRemark({ offsetCents }: TakeFindings, noteCount: number, isFollowed: boolean): string[] {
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
  return `about ${bpmOver(first, last)} bpm, from ${firstBpm} to ${lastBpm}`
}

function pulseRemark(score: Score): string {
  const { tempo, meter, swingPercent } = score
  // A first note may come so early that its bar line is before the recording.
  const barLine = Math.max(0, Math.ceil(beatAt(tempo, 0) / barBeats(meter))) * barBeats(meter)
  const swing = swingPercent === STRAIGHT_PERCENT ? 'straight' : `swing ${swingPercent}`
  return `${tempoRemark(score)}; ${swing}; downbeat at ${secondsAt(tempo, barLine).toFixed(2)} s`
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
    ...tuningRemark(findings, noteCount, questions.isFollowed),
    ...(questions.findsKey ? [keyRemark(findings, questions.transposeSemitones)] : []),
  ]
  if (remarks.length > 0) tell([`${noteCount} ${noteCount === 1 ? 'note' : 'notes'}`, ...remarks].join('; '))
}
