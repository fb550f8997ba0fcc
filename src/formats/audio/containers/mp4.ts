// The first sound track of an M4A, MP4, MOV or 3GP file.
import type { ByteReader } from '../byte-reader.js'
import { indexOfText, textOf, viewOf } from '../bytes.js'
import type { PacketDecoder, Span } from '../packets.js'
import { type AudioStream, FormatError, type Warn, damaged, unsupported } from '../stream.js'
import { type PacketPlace, indexedStream, openAac, openAlac } from './indexed.js'
import { boxesIn, findBox, fragmentPlaces, needBox, tablePlaces, topBoxes } from './mp4-boxes.js'

/** Its second and fourth numbers are the delay and the length. */
const GAPLESS_TAG = /iTunSMPB.{16,40}? \w{8} ([\da-f]{8}) \w{8} ([\da-f]{16})/is

/** The first field after a header box's two dates, which are longer in version 1. */
const fieldAfterDates = (box: Uint8Array): number => viewOf(box).getUint32(box[0] === 1 ? 20 : 12)

/** Where the first edit that is not a pause starts, in the track's ticks, and its length in the movie's. */
function firstEdit(list: Uint8Array | undefined): { start: number; length: number } | undefined {
  if (!list) return undefined
  const width = list[0] === 1 ? 8 : 4
  const field = (at: number): number => (width === 8 ? Number(viewOf(list).getBigInt64(at)) : viewOf(list).getInt32(at))
  for (let at = 8; at + 2 * width <= list.length; at += 2 * width + 4) {
    if (field(at + width) >= 0) return { start: field(at + width), length: Math.max(0, field(at)) }
  }
  return undefined
}

/**
 * The recording within the decoded audio: by Apple's gapless tag, or by the edit list, or else past the least delay.
 */
function spanOf(movie: Uint8Array, track: Uint8Array, sampleRateHz: number, leastDelayFrames: number): Span {
  const framesPerTick = sampleRateHz / fieldAfterDates(needBox(track, 'mdia/mdhd'))
  const framesPerMovieTick = sampleRateHz / fieldAfterDates(needBox(movie, 'mvhd'))
  const gapless = GAPLESS_TAG.exec(new TextDecoder('latin1').decode(findBox(movie, 'udta')))
  const edit = firstEdit(findBox(track, 'edts/elst'))
  let [start, length] = [leastDelayFrames, 0]
  if (gapless) [start, length] = [parseInt(gapless[1], 16) * framesPerTick, parseInt(gapless[2], 16) * framesPerTick]
  else if (edit) [start, length] = [edit.start * framesPerTick, edit.length * framesPerMovieTick]
  if (!Number.isFinite(start + length)) throw damaged('its time scale is 0')
  // Fragments add to the length that the index states.
  const openEnded = length === 0 || findBox(movie, 'mvex') !== undefined
  return { startFrame: Math.round(start), endFrame: openEnded ? Infinity : Math.round(start + length) }
}

/** The configuration lies deeper in some QuickTime files than in MP4, so it is looked for by its name. */
function openCodec(codec: string, entry: Uint8Array): Promise<PacketDecoder> {
  if (codec === 'mp4a') return openAac(entry.subarray(indexOfText(entry, 'esds') + 8))
  if (codec === 'alac') return openAlac(entry)
  throw unsupported(['enca', 'drms'].includes(codec) ? 'copy-protected audio' : `audio in the "${codec}" encoding`)
}

export async function readMp4(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  await reader.makeSeekable()
  const first = await topBoxes(reader, 'moov').next()
  if (first.done) throw damaged('its index is missing, as when a recording or a copy is not finished')
  const movie = first.value.body
  const track = boxesIn(movie, 'trak').find((box) => textOf(findBox(box, 'mdia/hdlr') ?? box, 8, 12) === 'soun')
  if (!track) throw new FormatError('has no sound track. Give it a recording with sound.')
  const table = needBox(track, 'mdia/minf/stbl')
  const descriptions = needBox(table, 'stsd')
  const codec = textOf(descriptions, 12, 16)
  const decoder = await openCodec(codec, descriptions.subarray(16))
  const trackId = fieldAfterDates(needBox(track, 'tkhd'))

  async function* places(): AsyncGenerator<PacketPlace> {
    yield* tablePlaces(table)
    for await (const { body, position } of topBoxes(reader, 'moof')) yield* fragmentPlaces(body, position, trackId)
  }
  const span = spanOf(movie, track, decoder.sampleRateHz, codec === 'mp4a' ? decoder.packetFrames : 0)
  return indexedStream(reader, decoder, places(), span, warn)
}
