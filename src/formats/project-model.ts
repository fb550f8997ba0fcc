// A project is a Score with what it takes to hear it. Like a Score it is immutable, and an edit shares all the rest.
import type { Settings } from '../engine/settings.js'
import { UserError } from '../errors.js'
import { EMPTY_SCORE, type Score, type Track } from '../score/score.js'
import { type StoredAudio, secondsOf } from './project-audio.js'

/** With these limits a project's audio stays near a gigabyte, which a browser's store and a zip file both hold. */
export const LONGEST_MINUTES = 10
export const LONGEST_SECONDS = 60 * LONGEST_MINUTES
export const MOST_TRACKS = 16
/** Of one track: over 30 a second for the whole length. */
const MOST_NOTES = 20_000
export const LONGEST_NAME = 200
export const SOFTEST_LEVEL_DB = -40
export const LOUDEST_LEVEL_DB = 6

/** The sung pitch at even steps, from the audio's start. */
export interface PitchLine {
  readonly startSeconds: number
  readonly stepSeconds: number
  /** Fractional keys, and NaN where nothing is sung. */
  readonly keys: Float32Array
}

/** Audio at its place in the project. */
export interface Clip {
  readonly startSeconds: number
  readonly audio: StoredAudio
}

export interface Voice extends Clip {
  readonly pitch: PitchLine
}

export interface Fader {
  readonly levelDb: number
  readonly isMuted: boolean
}

export interface ProjectTrack extends Omit<Track, 'program'>, Fader {
  /** Those that differ from the defaults. */
  readonly settings: Partial<Settings>
  /** What was sung, to see and to compare. It is no part of the mix. */
  readonly voice?: Voice
}

export interface Backing extends Clip, Fader {
  readonly name: string
}

export interface Project extends Score {
  readonly name: string
  readonly tracks: readonly ProjectTrack[]
  readonly backing?: Backing
}

export const EMPTY_PROJECT: Project = { ...EMPTY_SCORE, name: 'Untitled', tracks: [] }

export function projectTrack({ name, notes, isDrums }: Track, settings: Partial<Settings>): ProjectTrack {
  return { name: name.slice(0, LONGEST_NAME), notes, ...(isDrums && { isDrums }), settings, levelDb: 0, isMuted: false }
}

export function withTrack(project: Project, index: number, change: Partial<ProjectTrack>): Project {
  return { ...project, tracks: project.tracks.with(index, { ...project.tracks[index], ...change }) }
}

export function isBlank({ tracks, backing }: Project): boolean {
  return tracks.length === 0 && !backing
}

export function heardTracks({ tracks }: Project): ProjectTrack[] {
  return tracks.filter(({ isMuted, notes }) => !isMuted && notes.length > 0)
}

/** Where the last note, voice or backing ends. */
export function endOf({ tracks, backing }: Project): number {
  const clipEnd = (clip?: Clip): number => (clip ? clip.startSeconds + secondsOf(clip.audio) : 0)
  const trackEnd = ({ notes, voice }: ProjectTrack): number =>
    notes.reduce((end, note) => Math.max(end, note.endSeconds), clipEnd(voice))
  return Math.max(clipEnd(backing), ...tracks.map(trackEnd))
}

/** @param name Starts the error message. */
export function checkLimits(project: Project, name: string): void {
  const refuse = (problem: string): never => {
    throw new UserError(`${name} ${problem}, which is all that a project holds.`)
  }
  if (project.tracks.length > MOST_TRACKS) refuse(`goes past ${MOST_TRACKS} tracks`)
  if (project.tracks.some(({ notes }) => notes.length > MOST_NOTES)) refuse(`goes past ${MOST_NOTES} notes in a track`)
  // Rounding lets the last note of a take of exactly that length end a frame late.
  if (Math.floor(endOf(project)) > LONGEST_SECONDS) refuse(`goes past ${LONGEST_MINUTES} minutes`)
}
