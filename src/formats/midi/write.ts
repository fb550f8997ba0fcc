// Writes a Standard MIDI File straight to bytes, since an hour has too many events to hold as objects.
import { CONCERT_A_HZ } from '../../dsp/units.js'
import type { MidiLog } from '../../midi/log.js'
import { NOTE_ON, byteCountOf } from '../../midi/messages.js'
import { type SendOptions, performScore } from '../../midi/perform-score.js'
import { type MidiSettings, midiSettings } from '../../midi/settings.js'
import { midiSetup } from '../../midi/setup.js'
import { NO_NOTES } from '../../music/scale.js'
import { transposed } from '../../score/key.js'
import {
  DEFAULT_BPM, EMPTY_SCORE, type KeySignature, type Meter, type Score, type TempoMap,
} from '../../score/score.js'
import { beatAt } from '../../score/tempo.js'
import { joinBytes } from '../audio/bytes.js'
import { ROOMY_LEAD_IN_SECONDS, type FileTiming, timelineOf } from './timeline.js'

/** Half a millisecond at 120 beats a minute, and a whole number for every grid. */
const TICKS_PER_BEAT = 960
const META = 0xff
const META_TEXT = 0x01
const META_TRACK_NAME = 0x03
const META_END_OF_TRACK = 0x2f
const META_TEMPO = 0x51
const META_TIME_SIGNATURE = 0x58
const META_KEY_SIGNATURE = 0x59
const CLOCKS_PER_WHOLE_NOTE = 96
const THIRTY_SECONDS_PER_BEAT = 8
/** A time difference has at most four bytes of seven bits. */
const LONGEST_DELTA_TICKS = 2 ** 28 - 1
const MOST_BYTES_AN_EVENT = 11
const SPARE_BYTES = 1024
const USUAL_NAME = 'scatsynth'

interface MetaEvent {
  tick: number
  type: number
  data: number[]
}

class TrackWriter {
  private readonly bytes: Uint8Array
  private length = 0
  private tick = 0

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity)
  }

  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length)
  }

  message(tick: number, status: number, data1: number, data2: number): void {
    this.advanceTo(tick)
    this.bytes[this.length++] = status
    this.bytes[this.length++] = data1
    if (byteCountOf(status) === 3) this.bytes[this.length++] = data2
  }

  meta(tick: number, type: number, data: ArrayLike<number>): void {
    this.advanceTo(tick)
    this.bytes[this.length++] = META
    this.bytes[this.length++] = type
    this.variableLength(data.length)
    this.bytes.set(data, this.length)
    this.length += data.length
  }

  private advanceTo(tick: number): void {
    while (tick - this.tick > LONGEST_DELTA_TICKS) this.meta(this.tick + LONGEST_DELTA_TICKS, META_TEXT, [])
    const delta = Math.max(0, tick - this.tick)
    this.variableLength(delta)
    this.tick += delta
  }

  private variableLength(value: number): void {
    for (let shift = 21; shift > 0; shift -= 7) {
      if (value >> shift > 0) this.bytes[this.length++] = 0x80 | ((value >> shift) & 0x7f)
    }
    this.bytes[this.length++] = value & 0x7f
  }
}

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text)
export const bigEndian = (value: number, byteCount: number): number[] =>
  Array.from({ length: byteCount }, (_, i) => (value >>> (8 * (byteCount - 1 - i))) & 0xff)
const tickOf = (beat: number): number => Math.round(beat * TICKS_PER_BEAT)
const microsecondsPerBeat = (bpm: number): number => Math.round(60e6 / bpm)

function timeSignature({ count, unit }: Meter): number[] {
  return [count, Math.log2(unit), CLOCKS_PER_WHOLE_NOTE / unit, THIRTY_SECONDS_PER_BEAT]
}

/** The tempos, the meters and the key, in order of time. */
function conductorEvents({ tempo, meters }: FileTiming, key?: KeySignature): MetaEvent[] {
  return [
    ...tempo.map(({ beat, bpm }) => ({
      tick: tickOf(beat), type: META_TEMPO, data: bigEndian(microsecondsPerBeat(bpm), 3),
    })),
    ...meters.map(({ beat, meter }) => ({ tick: tickOf(beat), type: META_TIME_SIGNATURE, data: timeSignature(meter) })),
    ...(key ? [{ tick: 0, type: META_KEY_SIGNATURE, data: [key.sharps & 0xff, key.mode === 'minor' ? 1 : 0] }] : []),
  ].sort((a, b) => a.tick - b.tick)
}

function trackBytes(name: string, events: MetaEvent[], { tempo }: FileTiming, log?: MidiLog): Uint8Array {
  const nameBytes = utf8(name)
  const eventCount = events.length + (log?.length ?? 0)
  const track = new TrackWriter(MOST_BYTES_AN_EVENT * eventCount + nameBytes.length + SPARE_BYTES)
  let next = 0
  const catchUp = (tick: number): number => {
    for (; events[next]?.tick <= tick; next++) track.meta(events[next].tick, events[next].type, events[next].data)
    return tick
  }
  track.meta(0, META_TRACK_NAME, nameBytes)
  log?.forEach((seconds, status, data1, data2) => {
    track.message(catchUp(tickOf(beatAt(tempo, seconds))), status, data1, data2)
  })
  catchUp(Infinity)
  track.meta(tickOf(beatAt(tempo, log?.timeSeconds ?? 0)), META_END_OF_TRACK, [])
  return track.written
}

/** One track makes a file of format 0. Several make format 1, whose first track holds the tempo. */
function fileBytes(score: Score, name: string, logs: MidiLog[], firstSeconds: number): Uint8Array<ArrayBuffer> {
  const timeline = timelineOf(score, firstSeconds)
  const events = conductorEvents(timeline, score.keySignature)
  const tracks = logs.length === 1
    ? [trackBytes(name, events, timeline, logs[0])]
    : [trackBytes(name, events, timeline), ...logs.map((log, i) => trackBytes(score.tracks[i].name, [], timeline, log))]
  const header = [tracks.length > 1 ? 1 : 0, tracks.length, TICKS_PER_BEAT].flatMap((field) => bigEndian(field, 2))
  const parts = [header, ...tracks].flatMap((body, i) => [utf8(i ? 'MTrk' : 'MThd'), bigEndian(body.length, 4), body])
  return joinBytes(parts)
}

export interface MidiScoreOptions extends Partial<MidiSettings>, SendOptions {
  /** The file's name in a sequencer. */
  name?: string
}

/** A Score as a MIDI file that starts at the score's time 0, and whose bar lines are the score's. */
export function encodeMidiScore(score: Score, options: MidiScoreOptions = {}): Uint8Array<ArrayBuffer> {
  const settings = midiSettings.parse(options)
  const written = transposed(score, settings.transposeSemitones)
  const setup = midiSetup({ ...settings, transposeSemitones: 0, tuningHz: CONCERT_A_HZ }, NO_NOTES)
  const firstSeconds = Math.min(...score.tracks.map(({ notes }) => notes.at(0)?.startSeconds ?? Infinity))
  return fileBytes(written, options.name ?? USUAL_NAME, performScore(written, setup, options), firstSeconds)
}

export interface MidiFileOptions {
  /** 120 by default. It moves the bar lines and not the notes. */
  bpm?: number
  /** Stands in place of `bpm`, and also says where the bar lines fall. */
  tempo?: TempoMap
  meter?: Meter
  /** The track's name in a sequencer. */
  name?: string
  keySignature?: KeySignature
}

/** A recording may begin in mid-note, and such a note has no place in the bar to keep. */
function firstNoteSeconds(log: MidiLog): number {
  let first = Infinity
  log.forEach((seconds, status) => {
    if ((status & 0xf0) === NOTE_ON && seconds > ROOMY_LEAD_IN_SECONDS) first = Math.min(first, seconds)
  })
  return first
}

/** Messages as they were sent. Time 0 in the log is the start of the file, so leading silence is kept. */
export function encodeMidiFile(log: MidiLog, options: MidiFileOptions = {}): Uint8Array<ArrayBuffer> {
  const { bpm = DEFAULT_BPM, meter = EMPTY_SCORE.meter, name = USUAL_NAME, keySignature } = options
  // The file can hold only a whole number of microseconds, and the times must not drift by the difference.
  const tempo = options.tempo ?? [{ seconds: 0, beat: 0, bpm: 60e6 / microsecondsPerBeat(bpm) }]
  return fileBytes({ ...EMPTY_SCORE, tempo, meter, keySignature }, name, [log], firstNoteSeconds(log))
}
