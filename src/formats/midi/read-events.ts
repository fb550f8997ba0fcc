// A Standard MIDI File's events. `midi-file` parses them, but reads past the end of a damaged file without a word.
import { type MidiEvent, type MidiHeader, parseMidi } from 'midi-file'
import { UserError } from '../../errors.js'
import { viewOf } from '../audio/bytes.js'
import { isMidiFile, startOf, tagAt } from './signature.js'

/** Several hours of a voice's notes with their bends and dynamics. */
export const MOST_MIDI_EVENTS = 2_000_000
/** Enough for that many events, and little enough to be parsed in about a second. */
export const LARGEST_MIDI_BYTES = 10 * 2 ** 20
/** A full orchestra with a track for each articulation has some hundreds. */
const MOST_TRACKS = 1024
const CHUNK_HEAD_BYTES = 8
const HEADER_BYTES = CHUNK_HEAD_BYTES + 6
const EMPTY_SEQUENCE_NUMBER = [0, 0xff, 0, 0]

function isWhole(event: MidiEvent): boolean {
  if (!(event.deltaTime >= 0)) return false
  if (event.type === 'setTempo') return event.microsecondsPerBeat > 0
  if (event.type === 'pitchBend') return Math.abs(event.value) <= 2 ** 13
  if (!('channel' in event) || 'meta' in event) return true
  // A byte that was not there is undefined, and one over 127 is a status where data should be.
  return Object.entries(event).every(
    ([field, value]) => field === 'deltaTime' || (value !== undefined && (typeof value !== 'number' || value < 128)),
  )
}

/** @param name Starts an error's message. */
export function readMidiEvents(file: Uint8Array, name: string): { header: MidiHeader; tracks: MidiEvent[][] } {
  const broken = (cause: string): UserError =>
    new UserError(`${name} is a broken MIDI file: ${cause}. Export it again.`)
  const tooLarge = (what: string): UserError => new UserError(`${name} has over ${what}. Export a part of it.`)
  if (!isMidiFile(file)) throw new UserError(`${name} is not a MIDI file.`)
  if (file.length > LARGEST_MIDI_BYTES) throw tooLarge(`${LARGEST_MIDI_BYTES / 2 ** 20} MiB`)
  const bytes = file.subarray(startOf(file))
  const view = viewOf(bytes)
  if (bytes.length < HEADER_BYTES || view.getUint32(4) < HEADER_BYTES - CHUNK_HEAD_BYTES) {
    throw broken('its header is cut short')
  }
  const { header } = parseMidi(bytes.subarray(0, HEADER_BYTES))
  if (header.format > 1) {
    throw new UserError(`${name} is a MIDI file of format ${header.format}. Export it as format 0 or 1.`)
  }
  if (!(header.ticksPerBeat ?? header.ticksPerFrame)) throw broken('its header gives a beat no ticks')
  if (header.numTracks > MOST_TRACKS) throw tooLarge(`${MOST_TRACKS} tracks`)

  const tracks: MidiEvent[][] = []
  let eventCount = 0
  for (let at = CHUNK_HEAD_BYTES + view.getUint32(4), end; tracks.length < header.numTracks; at = end) {
    const track = `track ${tracks.length + 1} of ${header.numTracks}`
    end = at + CHUNK_HEAD_BYTES + (at + CHUNK_HEAD_BYTES <= bytes.length ? view.getUint32(at + 4) : 0)
    if (end > bytes.length) throw broken(`it is cut short in ${track}`)
    // The standard lets a file hold chunks of other kinds, which the parser would refuse.
    if (tagAt(bytes, at) !== 'MTrk') continue
    const alone = new Uint8Array(HEADER_BYTES + end - at)
    alone.set([...bytes.subarray(0, 4), 0, 0, 0, 6, ...bytes.subarray(CHUNK_HEAD_BYTES, HEADER_BYTES)])
    alone.set(bytes.subarray(at, end), HEADER_BYTES)
    // A track may open with an empty sequence number, which the parser would refuse. It is read as an empty text.
    const opening = HEADER_BYTES + CHUNK_HEAD_BYTES
    if (EMPTY_SEQUENCE_NUMBER.every((byte, i) => alone[opening + i] === byte)) alone[opening + 2] = 1
    try {
      tracks.push(parseMidi(alone).tracks[0])
    } catch (cause) {
      throw broken(`${track} cannot be read (${String(cause)})`)
    }
    const events = tracks[tracks.length - 1]
    // Some programs pad a track after its end.
    events.length = events.findIndex(({ type }) => type === 'endOfTrack') + 1 || events.length
    eventCount += events.length
    if (eventCount > MOST_MIDI_EVENTS) throw tooLarge(`${MOST_MIDI_EVENTS.toLocaleString('en')} events`)
    const damaged = events.findIndex((event) => !isWhole(event))
    if (damaged >= 0) throw broken(`event ${damaged + 1} of ${track} is damaged`)
  }
  return { header, tracks }
}
