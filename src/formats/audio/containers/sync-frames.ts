// MP3 and raw AAC have no container: they are a run of frames, each of which starts with a byte of ones.
import type { ByteReader } from '../byte-reader.js'
import { textOf } from '../bytes.js'
import { CUT_SHORT, PARTLY_DAMAGED, type Warn } from '../stream.js'

export interface FrameHeader {
  /** Of the whole frame. */
  length: number
  /** The bits of the header that are the same throughout a stream. */
  kind: number
}

export type HeaderParser = (bytes: Uint8Array, at: number) => FrameHeader | undefined

/** Other data often looks like one header, but hardly ever like this many in a row. */
const FRAMES_TO_BE_SURE = 4
const LONGEST_FRAME_BYTES = 8192
/** How much padding or damage is searched at once. */
const SEARCH_BYTES = 1 << 16

function startsRun(bytes: Uint8Array, start: number, parse: HeaderParser): boolean {
  const kind = parse(bytes, start)?.kind
  for (let count = 0, at = start; count < FRAMES_TO_BE_SURE && at !== bytes.length; count++) {
    const header = parse(bytes, at)
    if (!header || header.kind !== kind) return false
    at += header.length
  }
  return true
}

/** How far ahead the next run of frames starts, if it is near. */
export async function findFrames(reader: ByteReader, parse: HeaderParser): Promise<number | undefined> {
  const bytes = await reader.peek(SEARCH_BYTES + FRAMES_TO_BE_SURE * LONGEST_FRAME_BYTES)
  for (let at = bytes.indexOf(0xff); at >= 0 && at < SEARCH_BYTES; at = bytes.indexOf(0xff, at + 1)) {
    if (startsRun(bytes, at, parse)) return at
  }
  return undefined
}

/** Passes over any ID3v2 tags here. */
export async function skipTags(reader: ByteReader): Promise<void> {
  for (let header; textOf((header = await reader.peek(10)), 0, 3) === 'ID3' && header.length === 10; ) {
    const length = header.subarray(6).reduce((sum, byte) => 128 * sum + (byte & 127), 0)
    const footerBytes = header[5] & 0x10 ? 10 : 0
    await reader.seek(reader.position + 10 + length + footerBytes)
  }
}

/** Each frame up to a run of another kind, with an empty packet for each one that damage seems to have taken. */
export async function* syncFrames(
  reader: ByteReader, parse: HeaderParser, kind: number, warn: Warn,
): AsyncGenerator<Uint8Array> {
  let frameCount = 0, frameBytes = 0, skippedBytes = 0
  for (let start; (start = await reader.peek(10)).length > 0; ) {
    const header = parse(start, 0)
    if (header?.kind === kind) {
      const frame = await reader.read(header.length)
      if (frame.length < header.length) return warn(CUT_SHORT)
      frameCount++
      frameBytes += frame.length
      for (let lost = Math.round((skippedBytes * frameCount) / frameBytes); lost > 0; lost--) yield frame.subarray(0, 0)
      if (skippedBytes > 0) warn(PARTLY_DAMAGED)
      skippedBytes = 0
      yield frame
    } else if (textOf(start, 0, 3) === 'ID3' && start.length === 10) {
      await skipTags(reader)
    } else {
      const distance = await findFrames(reader, parse)
      if (distance === 0) return
      skippedBytes += (await reader.read(distance ?? SEARCH_BYTES)).length
    }
  }
}
