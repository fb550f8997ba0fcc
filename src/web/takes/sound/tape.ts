// What the page, the playback worker and the audio thread agree on.
import type { Stereo } from '../../../formats/project-sound.js'

export const CHUNK_FRAMES = 2048
/** A quarter of a second: enough to ride out a busy moment, and little enough that a fader feels direct. */
export const CHUNKS_AHEAD = 6
/** A second while recording, since a gap in what the singer hears spoils the take. */
export const RECORDING_CHUNKS_AHEAD = 24
/** The most that a crash can lose of a take is one block and its writing. */
export const CAPTURE_FRAMES = 8192

export interface TapeLoop {
  startSeconds: number
  endSeconds: number
}

/** One stretch of playing. It starts in a count-in if `fromSeconds` is before `musicSeconds`. */
export interface Run {
  fromSeconds: number
  musicSeconds: number
  loop?: TapeLoop
  isRecorded?: boolean
}

/** From the worker to the audio thread, which answers with the index of the chunk that it has reached. */
export interface Chunk {
  index: number
  channels: Stereo
}

/** From the page to a processor. The output also needs `feed`, the port on which its chunks come. */
export type TapeOrder = { startFrame: number; feed?: MessagePort } | 'stop'

/** Where in the project a run is after playing for so long. */
export function secondsInto({ fromSeconds, loop }: Run, playedSeconds: number): number {
  const seconds = fromSeconds + playedSeconds
  if (!loop || seconds < loop.endSeconds) return seconds
  return loop.startSeconds + ((seconds - loop.startSeconds) % (loop.endSeconds - loop.startSeconds))
}
