import { textOf } from '../audio/bytes.js'

/** Windows wraps a MIDI file in this much of a RIFF file, as .rmi. */
const RIFF_HEAD_BYTES = 20

export const tagAt = (bytes: Uint8Array, at: number): string => textOf(bytes, at, at + 4)
export const startOf = (bytes: Uint8Array): number => (tagAt(bytes, 8) === 'RMID' ? RIFF_HEAD_BYTES : 0)

/** Knows a MIDI file by its first 24 bytes. */
export function isMidiFile(start: Uint8Array): boolean {
  return tagAt(start, startOf(start)) === 'MThd'
}
