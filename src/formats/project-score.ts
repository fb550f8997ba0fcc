// A project as notes for other programs: what is heard, in the octaves in which it is heard.
import { lineupOf } from '../engine/lineup.js'
import type { Settings } from '../engine/settings.js'
import type { Instrument } from '../instrument/instrument.js'
import { allowedNotes } from '../music/key.js'
import { NO_NOTES } from '../music/scale.js'
import { harmonize } from '../player/harmonize.js'
import { HIGHEST_KEY } from '../score/edit.js'
import type { Score, Track } from '../score/score.js'
import { programNamed } from './midi/programs.js'
import { type Project, type ProjectTrack, heardTracks } from './project-model.js'
import { octaveOf, settingsOf } from './project-settings.js'

export interface HeardScore extends Score {
  readonly name: string
}

/** A note beyond MIDI's keys comes back by octaves. */
function withinKeys(key: number): number {
  return key < 0 ? withinKeys(key + 12) : key > HIGHEST_KEY ? withinKeys(key - 12) : key
}

function withHarmony(track: Track, settings: Settings): HeardScore['tracks'] {
  const { lead, section } = lineupOf(settings)
  const notes = allowedNotes(settings)
  const tonality = { allowedNotes: notes, chordNotes: settings.chord === null ? NO_NOTES : notes }
  const voices = settings.harmony === null ? [] : harmonize(track, settings.harmony, () => tonality)
  return [
    { ...track, program: programNamed(lead) },
    ...voices.map((voice, index) => ({
      ...voice,
      // A bare number would make "Take 1 2" of "Take 1".
      name: `${track.name}, part ${index + 2}`,
      program: programNamed(section.at(index) ?? section.at(-1) ?? lead),
    })),
  ]
}

/** The tracks that have notes and are not muted, each followed by the voices of its harmony. */
export async function heardScore(project: Project, load: (name: string) => Promise<Instrument>): Promise<HeardScore> {
  const partsOf = async (track: ProjectTrack): Promise<HeardScore['tracks']> => {
    const { name, notes, isDrums } = track
    if (isDrums) return [{ name, notes, isDrums }]
    const settings = settingsOf(project, track)
    const semitones = 12 * octaveOf(track, await load(settings.instrument))
    const moved = notes.map((note) => ({ ...note, key: withinKeys(note.key + semitones) }))
    return withHarmony({ name, notes: moved }, settings)
  }
  const { name, tempo, meter, swingPercent, keySignature, seconds } = project
  const tracks = (await Promise.all(heardTracks(project).map(partsOf))).flat()
  return { name, tempo, meter, swingPercent, keySignature, seconds, tracks }
}
