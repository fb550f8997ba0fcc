import type { ByteReader } from './byte-reader.js'
import { textOf } from './bytes.js'
import { readWav } from './containers/wav.js'
import { FormatError, type FormatReader, unsupported } from './stream.js'

/** What recordings are usually called, for choosing among files without opening them. */
export const AUDIO_EXTENSIONS = [
  '.wav', '.wave', '.bwf', '.rf64', '.aif', '.aiff', '.aifc', '.caf', '.flac', '.mp3', '.ogg', '.oga', '.opus', '.aac',
  '.m4a', '.mp4', '.mov', '.3gp', '.webm', '.weba', '.mkv', '.mka',
]

/** How each format starts, and how to load its reader. */
const SIGNATURES: [RegExp, () => Promise<FormatReader>][] = [
  [/^(RIFF|RIFX|RF64|BW64)....WAVE/s, () => Promise.resolve(readWav)],
  [/^FORM....AIF[FC]/s, async () => (await import('./containers/aiff.js')).readAiff],
  [/^fLaC/, async () => (await import('./containers/flac.js')).readFlac],
  [/^OggS/, async () => (await import('./containers/ogg.js')).readOgg],
  [/^caff/, async () => (await import('./containers/caf.js')).readCaf],
  [/^....(ftyp|moov|mdat|wide)/s, async () => (await import('./containers/mp4.js')).readMp4],
  [/^.E\xdf\xa3/s, async () => (await import('./containers/matroska.js')).readMatroska],
]

/** Recordings that people may well have, which deserve better than "not audio". */
const KNOWN_BUT_UNREAD = [
  ['0&\xb2u', 'Windows Media'], ['#!AMR', 'AMR'], ['riff', 'Wave64'], ['wvpk', 'WavPack'],
]

async function bySignature(reader: ByteReader): Promise<FormatReader | undefined> {
  const start = textOf(await reader.peek(12))
  if (start.startsWith('MThd')) throw new FormatError('is a MIDI file, not audio. Give a recording here.')
  const known = KNOWN_BUT_UNREAD.find(([signature]) => start.startsWith(signature))
  if (known) throw unsupported(`${known[1]} audio`)
  return SIGNATURES.find(([signature]) => signature.test(start))?.[1]()
}

/** After any ID3 tag: FLAC, or MP3 or raw AAC, which have no signature and may start after some padding. */
async function byFrames(reader: ByteReader): Promise<FormatReader | undefined> {
  const { findFrames, skipTags } = await import('./containers/sync-frames.js')
  await skipTags(reader)
  const tagged = await bySignature(reader)
  if (tagged) return tagged
  const [mp3, adts] = await Promise.all([import('./containers/mp3.js'), import('./containers/adts.js')])
  for (const [parse, read] of [[mp3.parseMp3Header, mp3.readMp3], [adts.parseAdtsHeader, adts.readAdts]] as const) {
    const distance = await findFrames(reader, parse)
    if (distance === undefined) continue
    await reader.read(distance)
    const { readParts } = await import('./containers/joined.js')
    return (bytes, warn) => readParts(bytes, warn, read)
  }
  return undefined
}

/** Knows a format by its content, loads only its reader, and leaves the bytes where that starts. */
export async function recognise(reader: ByteReader, otherKinds?: string): Promise<FormatReader> {
  if ((await reader.peek(1)).length === 0) throw new FormatError('is empty. Record or export it again.')
  const read = (await bySignature(reader)) ?? (await byFrames(reader))
  if (!read) {
    const kinds = `WAV, AIFF, CAF, FLAC, MP3, Ogg, MP4 or WebM${otherKinds ? `, or ${otherKinds}` : ''}`
    throw new FormatError(`is not audio that scatsynth reads. Give it ${kinds}.`)
  }
  return read
}
