// Takes a project apart, so that saving it or posting it to a worker copies only what an edit has changed.
import type { Backing, Project, ProjectTrack, Voice } from '../../../formats/project-model.js'
import type { StoredAudio } from '../../../formats/project-audio.js'
import type { Note } from '../../../score/score.js'
import { newId } from '../../app/records.js'

/** A large, immutable part of a project. */
export type Piece = readonly Note[] | Voice | StoredAudio

/** A project with an id in place of each piece. */
export interface Outline extends Omit<Project, 'tracks' | 'backing'> {
  tracks: (Omit<ProjectTrack, 'notes' | 'voice'> & { notes: string; voice?: string })[]
  backing?: Omit<Backing, 'audio'> & { audio: string }
}

const ids = new WeakMap<Piece, string>()

export function takeApart(project: Project): { outline: Outline; pieces: Map<string, Piece> } {
  const pieces = new Map<string, Piece>()
  const idOf = (piece: Piece): string => {
    const id = ids.get(piece) ?? newId()
    ids.set(piece, id)
    pieces.set(id, piece)
    return id
  }
  const tracks = project.tracks.map((track) => ({
    ...track,
    notes: idOf(track.notes),
    voice: track.voice && idOf(track.voice),
  }))
  const backing = project.backing && { ...project.backing, audio: idOf(project.backing.audio) }
  return { outline: { ...project, tracks, backing }, pieces }
}

export function pieceIdsOf({ tracks, backing }: Outline): string[] {
  return [...tracks.flatMap(({ notes, voice }) => [notes, voice]), backing?.audio].filter((id) => id !== undefined)
}

export function putTogether(outline: Outline, pieces: ReadonlyMap<string, Piece>): Project {
  for (const [id, piece] of pieces) ids.set(piece, id)
  const tracks = outline.tracks.map((track) => ({
    ...track,
    notes: pieces.get(track.notes) as Note[],
    voice: pieces.get(track.voice ?? '') as Voice | undefined,
  }))
  const { backing } = outline
  return { ...outline, tracks, backing: backing && { ...backing, audio: pieces.get(backing.audio) as StoredAudio } }
}
