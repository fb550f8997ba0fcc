// Reads a Standard MIDI File into a Score.
import type { MidiEvent, MidiHeader } from 'midi-file'
import { UserError } from '../../errors.js'
import { MidiDecoder } from '../../midi/decoder.js'
import { NoteCollector } from '../../midi/decoder-notes.js'
import {
  BEND_CENTRE, CC_EXPRESSION, CHANNEL_COUNT, CHANNEL_PRESSURE, CONTROL_CHANGE, KEY_PRESSURE, NOTE_OFF, NOTE_ON,
  sendBend,
} from '../../midi/messages.js'
import type { MidiSink } from '../../midi/sink.js'
import { barBeats } from '../../score/notes.js'
import {
  DEFAULT_BPM, EMPTY_SCORE, type Meter, type Score, type TempoChange, type TempoMap, type Track,
} from '../../score/score.js'
import { secondsAt } from '../../score/tempo.js'
import { bytesOf } from '../audio/bytes.js'
import { decodeText } from '../text.js'
import { MOST_MIDI_EVENTS, readMidiEvents } from './read-events.js'
import { FINEST_UNIT } from './timeline.js'

export { LARGEST_MIDI_BYTES } from './read-events.js'
export { isMidiFile } from './signature.js'

const LONGEST_HOURS = 24
/** Our `gm` profile sends CC 11 with every note-on. A track does the same if this share of its notes have it. */
const EXPRESSED_SHARE = 0.7
/** The part number of the drums, which is no channel's. */
const DRUMS = CHANNEL_COUNT
/** A drop-frame time code is named 29. */
const DROP_FRAME_RATE_HZ = 29.97

interface TimedEvent {
  tick: number
  event: MidiEvent
}

function timed(events: MidiEvent[]): TimedEvent[] {
  let tick = 0
  return events.map((event) => ({ tick: (tick += event.deltaTime), event }))
}

const byTick = (a: TimedEvent, b: TimedEvent): number => a.tick - b.tick

/** A file in time code has no tempo, and its ticks are counted in beats of the default one. */
function ticksPerBeatOf({ ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 }: MidiHeader): number {
  const frameRateHz = framesPerSecond === 29 ? DROP_FRAME_RATE_HZ : framesPerSecond
  return ticksPerBeat ?? (frameRateHz * ticksPerFrame * 60) / DEFAULT_BPM
}

function tempoOf(metas: TimedEvent[], ticksPerBeat: number): TempoMap {
  const tempo: TempoChange[] = [...EMPTY_SCORE.tempo]
  for (const { tick, event } of metas) {
    if (event.type !== 'setTempo') continue
    const beat = tick / ticksPerBeat
    const change = { beat, seconds: secondsAt(tempo, beat), bpm: 60e6 / event.microsecondsPerBeat }
    if (tempo[tempo.length - 1].beat === beat) tempo.pop()
    tempo.push(change)
  }
  return tempo
}

/**
 * A Score has one meter. That is the file's first, unless the first is a pickup's, which lasts one short bar.
 * `firstBeat` is the file's beat at which its first whole bar begins.
 */
function barsOf(metas: TimedEvent[], ticksPerBeat: number): { meter: Meter; firstBeat: number } {
  const byBeat = new Map([[0, EMPTY_SCORE.meter]])
  for (const { tick, event } of metas) {
    const isMeter = event.type === 'timeSignature' && event.numerator > 0 && event.denominator >= 1
    if (isMeter && event.denominator <= FINEST_UNIT) {
      byBeat.set(tick / ticksPerBeat, { count: event.numerator, unit: event.denominator })
    }
  }
  const [[, first], [beat, second] = [0, first]] = byBeat
  const isPickup = beat === barBeats(first) && beat < barBeats(second)
  return isPickup ? { meter: second, firstBeat: beat } : { meter: first, firstBeat: 0 }
}

function send(event: MidiEvent, sink: MidiSink): void {
  if (event.type === 'noteOn') sink.send(NOTE_ON | event.channel, event.noteNumber, event.velocity)
  else if (event.type === 'noteOff') sink.send(NOTE_OFF | event.channel, event.noteNumber, 0)
  else if (event.type === 'controller') sink.send(CONTROL_CHANGE | event.channel, event.controllerType, event.value)
  else if (event.type === 'noteAftertouch') sink.send(KEY_PRESSURE | event.channel, event.noteNumber, event.amount)
  else if (event.type === 'channelAftertouch') sink.send(CHANNEL_PRESSURE | event.channel, event.amount, 0)
  else if (event.type === 'pitchBend') sendBend(sink, event.channel, BEND_CENTRE + event.value)
}

function isExpressed(events: TimedEvent[]): boolean {
  const isExpression = ({ event }: TimedEvent): boolean =>
    event.type === 'controller' && event.controllerType === CC_EXPRESSION
  const ticks = new Set(events.filter(isExpression).map(({ tick }) => tick))
  const noteOns = events.filter(({ event }) => event.type === 'noteOn')
  // A part with one CC 11 for each note is setting volumes.
  const isCurve = ticks.size > 2 * noteOns.length
  const hasBend = events.some(({ event }) => event.type === 'pitchBend')
  return isCurve && hasBend && noteOns.filter(({ tick }) => ticks.has(tick)).length > EXPRESSED_SHARE * noteOns.length
}

/** One for each channel of a file's track, and one for all of an MPE zone. */
function tracksOf(events: TimedEvent[], name: string, secondsOf: (tick: number) => number, seconds: number): Track[] {
  const collector = new NoteCollector((channel) => (decoder.isDrums(channel) ? DRUMS : decoder.managerOf(channel)))
  const decoder: MidiDecoder = new MidiDecoder(collector)
  decoder.expressionIsEffort = isExpressed(events)
  for (const { tick, event } of events) {
    decoder.seconds = collector.seconds = secondsOf(tick)
    send(event, decoder)
  }
  // A note with no note-off lasts to the end of the file.
  collector.seconds = seconds
  decoder.reset()
  const parts = collector.finish((part) => part === DRUMS)
  return parts.map(([part, notes]) => {
    if (part === DRUMS) return { name: parts.length > 1 ? 'Drums' : name || 'Drums', notes, isDrums: true }
    const channel = `Channel ${part + 1}`
    const program = programAt(events, part, (tick) => secondsOf(tick) <= notes[0].startSeconds)
    const title = !name ? channel : parts.length > 1 ? `${name}, ${channel.toLowerCase()}` : name
    return { name: title, notes, ...(program && { program }) }
  })
}

/** The last program that a channel is given in time for its first note. */
function programAt(events: TimedEvent[], channel: number, isInTime: (tick: number) => boolean): number | undefined {
  const { event } = events.findLast(
    ({ tick, event }) => event.type === 'programChange' && event.channel === channel && isInTime(tick),
  ) ?? {}
  return event?.type === 'programChange' ? event.programNumber + 1 : undefined
}

function nameOf(events: TimedEvent[]): string {
  const { event } = events.find(({ event }) => event.type === 'trackName') ?? {}
  // The parser has made a character of each byte. Some programs end a name with a zero.
  const bytes = bytesOf(event?.type === 'trackName' ? event.text.replace(/\0+$/, '') : '')
  return decodeText(bytes).trim()
}

/**
 * Each track with notes keeps its own controllers, since sequencers export many on one channel. Those of a track with
 * no notes apply to all.
 * @param name Starts an error's message.
 */
export function readMidiFile(bytes: Uint8Array, name: string): Score {
  const file = readMidiEvents(bytes, name)
  const tracks = file.tracks.map(timed)
  const metas = tracks.flatMap((events) => events.filter(({ event }) => 'meta' in event)).sort(byTick)
  const ticksPerBeat = ticksPerBeatOf(file.header)
  const tempo = tempoOf(file.header.ticksPerBeat ? metas : [], ticksPerBeat)
  const secondsOf = (tick: number): number => secondsAt(tempo, tick / ticksPerBeat)
  const seconds = secondsOf(Math.max(0, ...tracks.map((events) => events.at(-1)?.tick ?? 0)))
  if (seconds > 3600 * LONGEST_HOURS) {
    const hours = Math.ceil(seconds / 3600)
    throw new UserError(`${name} lasts ${hours} hours, and the limit is ${LONGEST_HOURS}. Check its tempo and its end.`)
  }

  const hasNotes = (events: TimedEvent[]): boolean => events.some(({ event }) => event.type === 'noteOn')
  const shared = tracks.filter((events) => !hasNotes(events)).flat().filter(({ event }) => !('meta' in event))
  const parts = tracks.filter(hasNotes)
  if (shared.length * parts.length > MOST_MIDI_EVENTS) {
    throw new UserError(`${name} has too many controllers in tracks with no notes. Export it without those tracks.`)
  }
  const { meter, firstBeat } = barsOf(metas, ticksPerBeat)
  const key = metas.map(({ event }) => event).find((event) => event.type === 'keySignature')
  const isKey = key !== undefined && Math.abs(key.key) <= 7
  return {
    ...EMPTY_SCORE,
    tempo: tempo.map((change) => ({ ...change, beat: change.beat - firstBeat })),
    meter,
    seconds,
    ...(isKey && { keySignature: { sharps: key.key, mode: key.scale === 1 ? 'minor' : 'major' } }),
    tracks: parts.flatMap(
      (events) => tracksOf([...shared, ...events].sort(byTick), nameOf(events), secondsOf, seconds),
    ),
  }
}
