// A Score as MusicXML 3.1, with a staff for each track.
import type { Chart } from '../../music/chart.js'
import type { Grid } from '../../score/grid.js'
import { findKey, transposedKey } from '../../score/key.js'
import { byStart } from '../../score/notes.js'
import { type KeySignature, STRAIGHT_PERCENT, type Score } from '../../score/score.js'
import { secondsAt } from '../../score/tempo.js'
import { Bars, DOTTED_QUARTER, QUARTER, type Ticks } from './bar.js'
import { type StaffPart, partOf } from './part.js'
import { writtenRhythm } from './rhythm.js'
import { WRITTEN_PITCHES, type WrittenPitch, clefOf, transposeOf } from './staff.js'
import { symbolsOf } from './symbols.js'
import { element, escaped } from './xml.js'

export interface MusicXmlOptions {
  title?: string
  /** For a transposing horn. 'concert' by default. */
  writtenPitch?: WrittenPitch
  /** That to which the notes were snapped. Without it, the simplest rhythm that fits them is written. */
  grid?: Grid
  /** The General MIDI program of each track, from 1 to 128. */
  programs?: readonly (number | undefined)[]
  /** Its symbols stand over the first staff, from the score's beat 0. */
  chart?: Chart
  /** How far the notes have been moved from the chart's key. */
  chartSemitones?: number
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
const DOCTYPE = '<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 3.1 Partwise//EN" ' +
  '"http://www.musicxml.org/dtds/partwise.dtd">'
const C_MAJOR: KeySignature = { sharps: 0, mode: 'major' }
/** MusicXML's octaves run from 0 to 9, and a written C0 may be spelt as the B# below. */
const LOWEST_KEY = 13
const HIGHEST_KEY = 127

/** From the first bar with a note to the last. It is a pickup if it leads to beat 0, or has only its second half. */
function extentOf(parts: StaffPart[], bars: Bars): Ticks {
  const notes = parts.flatMap((part) => part.notes)
  if (notes.length === 0) return bars.barAt(0)
  const first = notes.reduce((least, { start }) => Math.min(least, start), Infinity)
  const last = notes.reduce((most, { end }) => Math.max(most, end), -Infinity)
  const bar = bars.barAt(first)
  const isPickup = last > bar.end && (bar.end === 0 || first - bar.start >= bars.ticks / 2)
  // A pickup in triplets may need the beat before it, for a triplet of quarters.
  const start = first % 3 === 0 ? bars.beatAt(first).start : first - ((first - bar.start) % (2 * QUARTER))
  return { start: isPickup ? start : bar.start, end: bars.barAt(last - 1).end }
}

/** The mean tempo, and the swing. */
function directionsOf(score: Score, { start, end }: Ticks, bars: Bars, grid?: Grid): string {
  const seconds = secondsAt(score.tempo, end / QUARTER) - secondsAt(score.tempo, start / QUARTER)
  const bpm = (60 * (end - start)) / QUARTER / seconds
  const beatTicks = bars.beatAt(0).end
  const metronome = element(
    'metronome',
    element('beat-unit', 'quarter'),
    beatTicks === DOTTED_QUARTER && element('beat-unit-dot'),
    element('per-minute', Math.round((bpm * QUARTER) / beatTicks)),
  )
  const { swingPercent, swungBeats = 1 / 2 } = grid ?? { swingPercent: score.swingPercent }
  const swing = swungBeats === 1 / 2 ? 'Swing' : `Swing 1/${4 / swungBeats} notes`
  return element(
    'direction placement="above"',
    swingPercent !== STRAIGHT_PERCENT && element('direction-type', element('words font-weight="bold"', `${swing} `)),
    element('direction-type', metronome),
    element(`sound tempo="${Number(bpm.toFixed(2))}"`),
  )
}

function attributesOf({ isDrums, key, notes }: StaffPart, { meter }: Bars, pitch: WrittenPitch): string {
  return element(
    'attributes',
    element('divisions', QUARTER),
    !isDrums && element('key', element('fifths', key.sharps), element('mode', key.mode)),
    element('time', element('beats', meter.count), element('beat-type', meter.unit)),
    isDrums ? element('clef', element('sign', 'percussion')) : clefOf(notes.map((note) => note.key), pitch),
    !isDrums && transposeOf(pitch),
  )
}

/** A drum part has an instrument for each key. MusicXML counts keys from 1. */
function listingOf({ id, isDrums, notes }: StaffPart, name: string, program?: number): string {
  const sounds = isDrums
    ? [...new Set(notes.map(({ key }) => key))].map((key) => ({
      id: `${id}-${key}`, midi: element('midi-channel', 10) + element('midi-unpitched', key + 1),
    }))
    : [{ id: `${id}-1`, midi: program !== undefined && element('midi-program', program) }]
  return element(
    `score-part id="${id}"`,
    element('part-name', escaped(name)),
    ...sounds.map((sound) => element(`score-instrument id="${sound.id}"`, element('instrument-name', escaped(name)))),
    ...sounds.map((sound) => element(`midi-instrument id="${sound.id}"`, sound.midi)),
  )
}

/** A score with no key signature is written in its likeliest key. */
export function encodeMusicXml(score: Score, options: MusicXmlOptions = {}): string {
  const { title, writtenPitch = 'concert', grid, programs = [], chart, chartSemitones = 0 } = options
  const { semitones } = WRITTEN_PITCHES[writtenPitch]
  const tracks = score.tracks.length > 0 ? score.tracks : [{ name: '', notes: [] }]
  const pitched = tracks.flatMap(({ notes, isDrums }) => (isDrums ? [] : notes)).sort(byStart)
  const key = transposedKey(score.keySignature ?? findKey(pitched) ?? C_MAJOR, semitones)
  const bars = new Bars(score.meter)
  const parts = tracks.map(({ notes, isDrums = false }, i): StaffPart => {
    const written = notes
      .map((note) => ({ ...note, key: note.key + (isDrums ? 0 : semitones) }))
      .filter((note) => note.key >= LOWEST_KEY && note.key <= HIGHEST_KEY)
    const symbols = chart && i === 0 ? symbolsOf(chart, bars, chartSemitones + semitones, key) : undefined
    return { id: `P${i + 1}`, isDrums, key, symbols, notes: writtenRhythm(written, score, bars, grid) }
  })
  const whole = extentOf(parts, bars)
  const headOf = (part: StaffPart): string =>
    attributesOf(part, bars, writtenPitch) + (part === parts[0] ? directionsOf(score, whole, bars, grid) : '')
  const body = [
    ...(title ? [element('work', element('work-title', escaped(title)))] : []),
    element('identification', element('encoding', element('software', 'scatsynth'))),
    element('part-list', ...parts.map((part, i) => listingOf(part, tracks[i].name, programs[i]))),
    ...parts.map((part) => partOf(part, whole, bars, headOf(part))),
  ]
  return `${XML_DECLARATION}\n${DOCTYPE}\n${element('score-partwise version="3.1"', `\n${body.join('\n')}\n`)}\n`
}
