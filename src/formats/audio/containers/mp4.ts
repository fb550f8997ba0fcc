// What mediabunny does not tell of an MP4 or MOV file (ISO/IEC 14496-12): exactly which samples are the recording, how
// Apple Lossless is configured, and whether the file is whole.
import type { ByteReader } from '../byte-reader.js'
import { textOf, viewOf } from '../bytes.js'
import { type AudioStream, CUT_SHORT, JOINED, type Warn, damaged } from '../stream.js'
import { type Cut, readMovie } from './movie.js'

/** A day of AAC has an index of 16 MiB. */
const LARGEST_INDEX_BYTES = 64 * 2 ** 20
/** Apple's tag, whose second and fourth numbers are the delay and the length. */
const GAPLESS_TAG = /iTunSMPB.{16,40}? \w{8} ([\da-f]{8}) \w{8} ([\da-f]{16})/is

/** The bodies of the boxes of one type directly inside `parent`. */
function boxesIn(parent: Uint8Array, type: string): Uint8Array[] {
  const found: Uint8Array[] = []
  const view = viewOf(parent)
  for (let at = 0, length; at + 8 <= parent.length && (length = view.getUint32(at)) >= 8; at += length) {
    if (textOf(parent, at + 4, at + 8) === type) found.push(parent.subarray(at + 8, at + length))
  }
  return found
}

/** @param path As in 'mdia/minf/stbl'. Empty if there is no such box. */
function boxAt(parent: Uint8Array, path: string): Uint8Array {
  return path.split('/').reduce((box, type) => boxesIn(box, type)[0] ?? new Uint8Array(), parent)
}

/** The first field after a header box's two dates, which are longer in version 1. */
const fieldAfterDates = (box: Uint8Array): number => viewOf(box).getUint32(box[0] === 1 ? 20 : 12)

/** Walks the file's outermost boxes, and returns the body of its index. */
async function findIndex(reader: ByteReader, warn: Warn): Promise<Uint8Array> {
  let index: Uint8Array | undefined
  for (let position = 0, header; (header = await reader.readAt(position, 16)).length >= 8; ) {
    const type = textOf(header, 4, 8)
    // 1 announces a 64-bit length, and 0 means to the end of the file.
    const headerBytes = viewOf(header).getUint32(0) === 1 ? 16 : 8
    const length = headerBytes === 16 ? Number(viewOf(header).getBigUint64(8)) : viewOf(header).getUint32(0)
    if (length < headerBytes) break
    if (type === 'ftyp' && index) warn(JOINED)
    if (type === 'moov' && !index) {
      if (length > LARGEST_INDEX_BYTES) throw damaged('its index is impossibly large')
      index = await reader.readAt(position + headerBytes, length - headerBytes)
    }
    position += length
    if (['mdat', 'moof'].includes(type) && position > (reader.size ?? Infinity)) warn(CUT_SHORT)
  }
  if (!index) throw damaged('its index is missing, as when a recording or a copy is not finished')
  return index
}

/** Each edit's start in the track's ticks, which is -1 for a pause, and its length in the movie's. */
function editsOf(list: Uint8Array): { start: number; length: number }[] {
  const view = viewOf(list), width = list[0] === 1 ? 8 : 4
  const field = (at: number): number => (width === 8 ? Number(view.getBigInt64(at)) : view.getInt32(at))
  const edits = []
  for (let at = 8; at + 2 * width <= list.length; at += 2 * width + 4) {
    edits.push({ start: field(at + width), length: Math.max(0, field(at)) })
  }
  return edits
}

/** Where the recording lies in a track, by Apple's gapless tag, or else by the edit list. */
function cutOf(index: Uint8Array, track: Uint8Array, warn: Warn): Cut | undefined {
  const [trackRateHz, movieRateHz] = [boxAt(track, 'mdia/mdhd'), boxAt(index, 'mvhd')].map(fieldAfterDates)
  const edits = editsOf(boxAt(track, 'edts/elst'))
  const [edit, ...later] = edits.filter(({ start }) => start >= 0)
  const gapless = GAPLESS_TAG.exec(new TextDecoder('latin1').decode(boxAt(index, 'udta')))
  if (!gapless && !edit) return undefined
  if (later.length > 0) warn('is cut into parts by an edit list. Using the first.')
  const [startSeconds, seconds] = gapless
    ? gapless.slice(1).map((digits) => parseInt(digits, 16) / trackRateHz)
    : [edit.start / trackRateHz, edit.length / movieRateHz]
  const pauses = edits.slice(0, edits.indexOf(edit))
  // Fragments add to the length that the index states.
  const isOpenEnded = seconds === 0 || boxesIn(index, 'mvex').length > 0
  return {
    pauseSeconds: pauses.reduce((sum, { length }) => sum + length / movieRateHz, 0),
    startSeconds,
    endSeconds: isOpenEnded ? Infinity : startSeconds + seconds,
  }
}

export async function readMp4(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  await reader.makeSeekable()
  const index = await findIndex(reader, warn)
  const trackOf = (id: number): Uint8Array =>
    boxesIn(index, 'trak').find((track) => fieldAfterDates(boxAt(track, 'tkhd')) === id) ?? new Uint8Array()
  return readMovie(reader, warn, {
    cutOf: (id) => cutOf(index, trackOf(id), warn),
    sampleEntryOf: (id) => boxAt(trackOf(id), 'mdia/minf/stbl/stsd'),
  })
}
