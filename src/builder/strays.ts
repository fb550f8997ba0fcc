// A key's click, a breath through a horn or a damped string rings enough to pass for a note when heard alone. Beside
// the real notes of the same source it stands out.
import { median, quantile } from '../dsp/math.js'
import { hzToKey } from '../dsp/units.js'
import type { FoundNote, Surveyed } from './jobs.js'
import { readName } from './sources/names.js'

/** How far below its fellows a sound must be, in each respect, to be doubted. */
const [SHORTER_BY, FAINTER_BY_DB, ROUGHER_BY] = [5, 12, 0.12]
const CLICK_SECONDS = 0.35
const AS_NAMED_SEMITONES = 0.5
const STACCATO = /stac|spic|short/i

/** The recordings without their strays. One doubt is not enough: a staccato is short, and a pianissimo is faint. */
export function dropStrays<Recording extends Surveyed & { file: string }>(recordings: Recording[]): Recording[] {
  const longest = ({ notes }: Recording): number => Math.max(...notes.map(({ soundingSeconds }) => soundingSeconds))
  const all = recordings.flatMap(({ notes }) => notes)
  // Some libraries hold as many noises as notes, so the longer half sets the standard.
  const usualSeconds = median(all.map(({ soundingSeconds }) => soundingSeconds))
  const fellows = all.filter(({ soundingSeconds }) => soundingSeconds >= usualSeconds)
  const shortSeconds = median(fellows.map(({ soundingSeconds }) => soundingSeconds)) / SHORTER_BY
  const faintDb =
    quantile(
      fellows.map(({ levelDb }) => levelDb),
      0.25,
    ) - FAINTER_BY_DB
  const periodicity = median(fellows.map((note) => note.periodicity))

  return recordings.map((recording) => {
    const { noise, key } = readName(recording.file)
    const doubts = (note: FoundNote): number => {
      const namedKey = note.key ?? key
      const named = namedKey !== undefined
      // A noise seldom rings at the pitch of its name. Many libraries name their notes an octave off.
      const octaves = (hzToKey(note.pitchHz) - (namedKey ?? NaN)) / 12
      const isAsNamed = 12 * Math.abs(octaves - Math.round(octaves)) < AS_NAMED_SEMITONES
      if (isAsNamed && !noise && note.soundingSeconds === longest(recording)) return 0
      // The notes of a phrase, and those that are named as short, have reason to be.
      const isShort = note.soundingSeconds < shortSeconds && !note.isInPhrase && !STACCATO.test(recording.file)
      return [
        noise,
        isShort,
        note.levelDb < faintDb,
        note.periodicity < periodicity - ROUGHER_BY,
        // With no key in its name or its map, an extreme counts twice.
        !named && isShort && note.soundingSeconds < CLICK_SECONDS,
        !named && note.periodicity < periodicity - 2 * ROUGHER_BY,
        // A file that is named for one note may end with the thump of damping it.
        key !== undefined && note.soundingSeconds < longest(recording) / SHORTER_BY,
      ].filter(Boolean).length
    }
    const notes = recording.notes.filter((note) => doubts(note) < 2)
    const emptied = notes.length === 0 && recording.notes.length > 0
    return {
      ...recording,
      notes,
      reason: emptied ? 'it is a noise: shorter, fainter or rougher than the notes' : recording.reason,
    }
  })
}
