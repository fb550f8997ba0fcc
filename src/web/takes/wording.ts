// How the Takes screen names times and notes.
import { drumName } from '../../drums/names.js'
import { LONGEST_NAME, type Project } from '../../formats/project-model.js'
import { noteName } from '../../music/scale.js'
import { barBeats, lengthSeconds } from '../../score/notes.js'
import type { Note, Score, Track } from '../../score/score.js'
import { beatAt } from '../../score/tempo.js'
import { clockTime, counted, engraved, keyLabel, percent } from '../shared/format.js'

/** Keeps a note that is on a line from being named after the line before, through rounding. */
const NEAR_BEATS = 1e-3

export function keyLabelIn({ keySignature }: Score, key: number, isDrums = false): string {
  if (isDrums) return drumName(key) ?? 'No drum'
  const sharps = keySignature?.sharps ?? 0
  return sharps === 0 ? engraved(noteName(key)) : keyLabel(key, sharps < 0 ? 'F' : 'E')
}

/** The bar that a beat is in. The first whole bar is 1, and a pickup before it is 0. */
export function barAt({ tempo, meter }: Score, beat: number): number {
  const firstBar = Math.ceil((beatAt(tempo, 0) - NEAR_BEATS) / barBeats(meter))
  return Math.floor((beat + NEAR_BEATS) / barBeats(meter)) - firstBar + 1
}

/** The bar, and the meter's count within it, from 1 and with a fraction. */
export function positionAt(score: Score, seconds: number): { bar: number; count: number } {
  const beat = beatAt(score.tempo, seconds)
  const bars = (beat + NEAR_BEATS) / barBeats(score.meter)
  return { bar: barAt(score, beat), count: 1 + (bars - Math.floor(bars)) * score.meter.count }
}

/** As '1:07.3'. */
export function clock(seconds: number): string {
  return `${clockTime(Math.max(0, seconds))}.${Math.floor(10 * Math.max(0, seconds)) % 10}`
}

export function describeChoice(project: Project, track: Track | undefined, chosen: readonly Note[]): string {
  const notes = track?.notes ?? []
  if (chosen.length === 0) return counted(notes.length, 'note')
  if (chosen.length > 1) return `${chosen.length} of ${notes.length} notes selected`
  const [note] = chosen
  const { bar, count } = positionAt(project, note.startSeconds)
  return [
    keyLabelIn(project, note.key, track?.isDrums),
    `bar ${bar} beat ${Number(count.toFixed(2))}`,
    `${lengthSeconds(note).toFixed(2)} s`,
    `force ${percent(note.force)}`,
    ...(note.slurred ? ['slurred'] : []),
    `note ${notes.indexOf(note) + 1} of ${notes.length}`,
  ].join(', ')
}

/** As 'Take 3'. */
export function unusedName({ tracks }: Score, kind: string): string {
  let number = 1
  while (tracks.some(({ name }) => name === `${kind} ${number}`)) number++
  return `${kind} ${number}`
}

/** The name itself or, if it is taken, as 'Riff (2)'. */
export function distinctName(name: string, taken: readonly { name: string }[]): string {
  const numbered = (number: number): string => {
    const ending = number === 1 ? '' : ` (${number})`
    return name.slice(0, LONGEST_NAME - ending.length) + ending
  }
  let number = 1
  while (taken.some((other) => other.name === numbered(number))) number++
  return numbered(number)
}

export function withoutExtension(fileName: string): string {
  return fileName.replace(/(?<=.)\.[^.]*$/, '')
}

/** A name that every file system takes, in a download or inside a zip. */
export function fileNameOf(name: string): string {
  return name.replace(/[\p{Cc}<>:"/\\|?*]/gu, '_').replace(/^[. ]+|[. ]+$/g, '').slice(0, 80) || 'Untitled'
}
