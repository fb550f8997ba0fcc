import type { Sound } from '../../dsp/sound.js'
import { type ReadOptions, readMono } from '../../node/audio-files/read.js'
import type { Loop } from '../../formats/audio/stream.js'

/** What a sampler's map says of one note. */
export interface Region {
  /** The key that the map takes the note to be. */
  key?: number
  /** The middle of its velocity range, 0 to 1. */
  velocity?: number
  startFrame?: number
  endFrame?: number
  /** Null when the map turns off the file's own loop. */
  loop?: Loop | null
}

export type Take = Sound & { loop?: Loop }

export interface Recording {
  /** Its path from the source folder, with `/`; or a sample's name in a bank. */
  file: string
  /** Absent when nothing maps it, and it may hold any number of notes. */
  regions?: Region[]
  /** A file's path, or a way to decode a bank's sample. */
  audio: string | (() => Take)
}

/** A file that is not a recording, or a note that is not in the instrument. */
export interface LeftOut {
  file: string
  reason: string
}

export interface Listing {
  recordings: Recording[]
  leftOut: LeftOut[]
}

/** More than any analysis window reaches past a loop's end. */
const UNROLLED_SECONDS = 0.25

/** What can be sent to another thread, and read there. */
export const portableAudio = ({ audio }: Recording): string | Take => (typeof audio === 'string' ? audio : audio())

export function loopOf(take: Take, region: Region | undefined): Loop | undefined {
  const loop = region?.loop === undefined ? take.loop : region.loop
  if (!loop || loop.startFrame >= loop.endFrame || loop.endFrame > take.samples.length) return undefined
  // Some editors write a loop over the whole file when none was set.
  return loop.endFrame - loop.startFrame < 0.95 * take.samples.length ? loop : undefined
}

/** A recording that stops at the end of its loop goes round it a little longer, as a sampler would play it. */
export async function readTake(
  audio: string | Take,
  regions: Region[] | undefined,
  options?: ReadOptions,
): Promise<Take> {
  const take = typeof audio === 'string' ? await readMono(audio, options) : audio
  const loop = loopOf(take, regions?.at(-1))
  if (!loop || take.samples.length - loop.endFrame > 0.02 * take.sampleRateHz) return take
  const samples = new Float32Array(loop.endFrame + Math.round(UNROLLED_SECONDS * take.sampleRateHz))
  samples.set(take.samples.subarray(0, loop.endFrame))
  for (let n = loop.endFrame; n < samples.length; n++) samples[n] = samples[n - (loop.endFrame - loop.startFrame)]
  return { ...take, samples }
}
