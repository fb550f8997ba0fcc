// What every format's reader gives, and the limits that they all keep.
import type { ByteReader } from './byte-reader.js'

export const LOWEST_RATE_HZ = 8000
export const HIGHEST_RATE_HZ = 384_000
export const MOST_CHANNELS = 64
const LONGEST_HOURS = 24
/** Real files have a dozen chunks. This keeps a damaged one from being walked for minutes. */
export const MOST_CHUNKS = 1000
/** Float files may pass full scale, and a few are scaled like 16-bit integers. Beyond that is damage. */
const LARGEST_SAMPLE = 65536

/** A sustain loop stored in the file. `endFrame` is the first frame after it. */
export interface SampleLoop {
  startFrame: number
  endFrame: number
}

export interface AudioLayout {
  sampleRateHz: number
  channelCount: number
}

export interface AudioStream extends AudioLayout {
  /** The length, which is absent when only decoding can tell. */
  frameCount?: number
  loop?: SampleLoop
  blocks: AsyncIterable<Float32Array[]>
  /** From a reader that does not go through the bytes in order. */
  fractionRead?: () => number
}

/** Takes the rest of a sentence that starts with the file's name. */
export type Warn = (problem: string) => void

export type FormatReader = (reader: ByteReader, warn: Warn) => Promise<AudioStream>

export const CUT_SHORT = 'is cut short. Using the audio that it has.'
export const JOINED = 'is several recordings joined. Using the first.'
export const PARTLY_DAMAGED = 'is damaged in places. Using the audio that could be read.'

/** Something wrong with a file's content. The message is the rest of a sentence that starts with the file's name. */
export class FormatError extends Error {}

export function damaged(what: string): FormatError {
  return new FormatError(`is damaged: ${what}. Export or copy it again.`)
}

export function unsupported(encoding: string): FormatError {
  return new FormatError(`holds ${encoding}, which scatsynth does not read. Export it as plain WAV or FLAC.`)
}

/** Silence in place of what cannot be sound, NaN included. */
export function finiteSample(value: number): number {
  return Math.abs(value) <= LARGEST_SAMPLE ? value : 0
}

/** Refuses a rate or a count of channels beyond the limits, before anything of that size is made. */
export function checkLayout({ sampleRateHz, channelCount }: AudioLayout): void {
  if (!(sampleRateHz >= LOWEST_RATE_HZ && sampleRateHz <= HIGHEST_RATE_HZ)) {
    throw new FormatError(
      `has a sample rate of ${sampleRateHz} Hz. Export it at ${LOWEST_RATE_HZ} to ${HIGHEST_RATE_HZ} Hz.`,
    )
  }
  if (!(channelCount >= 1 && channelCount <= MOST_CHANNELS)) {
    throw new FormatError(`has ${channelCount} channels. Export it with 1 to ${MOST_CHANNELS}.`)
  }
}

export function checkLength(frameCount: number, sampleRateHz: number): void {
  if (frameCount > LONGEST_HOURS * 3600 * sampleRateHz) {
    throw new FormatError(`is longer than ${LONGEST_HOURS} hours. Cut it into parts.`)
  }
}
