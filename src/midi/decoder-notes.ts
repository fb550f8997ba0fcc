// Collects what a decoder hears into a Score's notes.
import type { Curve, Curves, Note } from '../score/score.js'
import type { KeyListener } from './decoder.js'
import type { SoundingKey } from './decoder-key.js'

/** Keys that overlap by less than this, and than half of either, are slurred. Any longer is a chord. */
export const SLUR_OVERLAP_SECONDS = 0.12
/** Keys that go down within this long of each other were struck together. */
export const TOGETHER_SECONDS = 0.035
/** Velocity alone never asks for a slap or a pop, which a loud note of a fingered line would then get by surprise. */
export const ATTACK_PER_FORCE = 0.2
/** A trigger pad's note has no length, and is still to be heard. */
const SHORTEST_NOTE_SECONDS = 0.03
/** Notes this near touch, whatever a sequencer has rounded. */
const TOUCH_SECONDS = 0.002
/** Where notes touch and the effort stays within 3 dB of its peak, the breath has gone on: that is a slur too. */
const SLUR_DIP_EFFORT = 0.1
/** Our own files put each note's peak of effort in its velocity. So does a track with this share of such notes. */
const PEAKED_SHARE = 0.7
const PEAK_EFFORT_ERROR = 0.04

const TRACED = ['bendSemitones', 'effort', 'vibrato', 'vowel'] as const

/** A value at each time that it changed. */
interface Trace {
  seconds: number[]
  values: number[]
}

interface HeardNote {
  key: number
  force: number
  startSeconds: number
  endSeconds: number
  slurred: boolean
  traces: Record<(typeof TRACED)[number], Trace>
}

const peakOf = ({ values }: Trace): number => values.reduce((a, b) => Math.max(a, b))

function curveOf({ seconds, values }: Trace, { startSeconds, endSeconds }: HeardNote): Curve {
  const count = Math.max(1, seconds.findLastIndex((time) => time < endSeconds) + 1)
  const places = seconds.slice(0, count).map((time) => (time - startSeconds) / (endSeconds - startSeconds))
  return { values: values.slice(0, count), places }
}

function isSlur(from: HeardNote, to: HeardNote): boolean {
  const overlap = from.endSeconds - to.startSeconds
  const shorter = Math.min(from.endSeconds - from.startSeconds, to.endSeconds - to.startSeconds)
  if (from.key === to.key || to.startSeconds - from.startSeconds < TOGETHER_SECONDS) return false
  if (overlap > TOUCH_SECONDS) return overlap < Math.min(SLUR_OVERLAP_SECONDS, shorter / 2)
  const { effort } = to.traces
  return overlap > -TOUCH_SECONDS && effort.values.length > 1 && effort.values[0] > peakOf(effort) - SLUR_DIP_EFFORT
}

/** Joins each note to the nearest in pitch that it is slurred from, and ends that one where it starts. */
function markSlurs(notes: HeardNote[]): void {
  let ringing: HeardNote[] = []
  for (const note of notes) {
    ringing = ringing.filter(({ endSeconds }) => endSeconds > note.startSeconds - TOUCH_SECONDS)
    const byDistance = (a: HeardNote, b: HeardNote): number => Math.abs(a.key - note.key) - Math.abs(b.key - note.key)
    const from = ringing.filter((other) => isSlur(other, note)).sort(byDistance).at(0)
    if (from) {
      from.endSeconds = note.startSeconds
      note.slurred = true
    }
    ringing = [...ringing.filter((other) => other !== from), note]
  }
}

/** @param isPeaked The velocity is the peak of the effort, so one changed in a sequencer moves the curve. */
function noteOf(heard: HeardNote, isPeaked: boolean): Note {
  const { key, startSeconds, endSeconds, slurred, traces } = heard
  const curves: { -readonly [Name in keyof Curves]: Curve } = {}
  for (const name of TRACED) {
    const curve = curveOf(traces[name], heard)
    // A level effort is only the note's force, and a bend or a vibrato of 0 is none.
    const isSet = name === 'effort' ? curve.values.length > 1 : name === 'vowel' || curve.values.some(Boolean)
    if (isSet && curve.values.every(Number.isFinite)) curves[name] = curve
  }
  const peak = peakOf(traces.effort)
  const force = curves.effort ? (isPeaked ? heard.force : Math.min(heard.force, peak)) : traces.effort.values[0]
  if (curves.effort && isPeaked) {
    curves.effort = { ...curves.effort, values: curves.effort.values.map((value) => value + force - peak) }
  }
  return { key, startSeconds, endSeconds, force, attack: ATTACK_PER_FORCE * Math.max(0, force), slurred, curves }
}

/** Keeps the notes of each part that a decoder hears. Set `seconds` before each message. */
export class NoteCollector implements KeyListener {
  seconds = 0
  private readonly parts = new Map<number, HeardNote[]>()
  private readonly sounding = new Map<SoundingKey, HeardNote>()

  /** @param partOf The number under which a channel's notes are kept. */
  constructor(private readonly partOf: (channel: number) => number) {}

  start(key: SoundingKey, channel: number): void {
    const trace = (): Trace => ({ seconds: [], values: [] })
    const traces = { bendSemitones: trace(), effort: trace(), vibrato: trace(), vowel: trace() }
    const note = { key: key.key, force: key.force, startSeconds: this.seconds, endSeconds: NaN, slurred: false, traces }
    const notes = this.parts.get(this.partOf(channel)) ?? []
    this.parts.set(this.partOf(channel), notes)
    notes.push(note)
    this.sounding.set(key, note)
    this.change(key)
  }

  change(key: SoundingKey): void {
    const note = this.sounding.get(key) as HeardNote
    // What comes with the note-on is how the note begins.
    const time = this.seconds - note.startSeconds < TOUCH_SECONDS ? note.startSeconds : this.seconds
    for (const name of TRACED) {
      const { seconds, values } = note.traces[name]
      if (seconds.at(-1) === time) values[values.length - 1] = key[name]
      else if (!Object.is(values.at(-1), key[name])) {
        seconds.push(time)
        values.push(key[name])
      }
    }
  }

  end(key: SoundingKey): void {
    const note = this.sounding.get(key) as HeardNote
    note.endSeconds = Math.max(this.seconds, note.startSeconds + SHORTEST_NOTE_SECONDS)
    this.sounding.delete(key)
  }

  /** Each part's number and notes, once every note has ended. */
  finish(isDrums: (part: number) => boolean): [number, Note[]][] {
    return [...this.parts].sort(([a], [b]) => a - b).map(([part, notes]) => {
      if (!isDrums(part)) markSlurs(notes)
      const shaped = notes.filter(({ traces }) => traces.effort.values.length > 1)
      const peaked = shaped.filter(({ force, traces }) => Math.abs(peakOf(traces.effort) - force) < PEAK_EFFORT_ERROR)
      return [part, notes.map((note) => noteOf(note, peaked.length > PEAKED_SHARE * shaped.length))]
    })
  }
}
