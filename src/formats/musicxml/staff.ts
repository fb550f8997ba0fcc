// What stands at the head of a staff: its clef, and how far its notes are written from their sound.
import { median } from '../../dsp/math.js'
import { element } from './xml.js'

/** Written keys: a trumpet's F#3 to its high D, a saxophone's Bb3 (a baritone's A3) to F#6, and a horn's F#2 to C6. */
const RANGES = { any: [-Infinity, Infinity], trumpet: [54, 86], sax: [58, 90], baritone: [57, 90], horn: [42, 84] }

/** How far above its sound each kind of horn is written, in semitones and in letters. */
export const WRITTEN_PITCHES = {
  'concert': { semitones: 0, letters: 0, range: RANGES.any },
  'bb': { semitones: 2, letters: 1, range: RANGES.trumpet },
  'bb-tenor': { semitones: 14, letters: 8, range: RANGES.sax },
  'eb': { semitones: 9, letters: 5, range: RANGES.sax },
  'eb-baritone': { semitones: 21, letters: 12, range: RANGES.baritone },
  'f': { semitones: 7, letters: 4, range: RANGES.horn },
} as const
export type WrittenPitch = keyof typeof WRITTEN_PITCHES

const TREBLE = { fromKey: 59, sign: 'G', line: 2, octaves: 0 }
/** Each clef, with the lowest middle key of a part that takes it. */
const CLEFS = [
  { fromKey: 84, sign: 'G', line: 2, octaves: 1 },
  TREBLE,
  { fromKey: 42, sign: 'F', line: 4, octaves: 0 },
  { fromKey: -Infinity, sign: 'F', line: 4, octaves: -1 },
]

/** A transposing horn reads the treble clef, however low it goes. */
export function clefOf(keys: number[], pitch: WrittenPitch): string {
  const middleKey = median(keys)
  const { sign, line, octaves } = (pitch === 'concert' && CLEFS.find(({ fromKey }) => middleKey >= fromKey)) || TREBLE
  const change = octaves !== 0 && element('clef-octave-change', octaves)
  return element('clef', element('sign', sign), element('line', line), change)
}

/** From the written pitch to the sound. */
export function transposeOf(pitch: WrittenPitch): string | false {
  const { semitones, letters } = WRITTEN_PITCHES[pitch]
  const octaves = Math.floor(semitones / 12)
  return semitones !== 0 && element(
    'transpose',
    element('diatonic', 7 * octaves - letters),
    element('chromatic', 12 * octaves - semitones),
    octaves > 0 && element('octave-change', -octaves),
  )
}

/** Where General MIDI's drums sit on the staff. Cymbals have a cross for a head. */
const DRUMS = [
  { keys: [35, 36], place: 'F4', isCymbal: false },
  { keys: [41, 43], place: 'A4', isCymbal: false },
  { keys: [45, 47], place: 'D5', isCymbal: false },
  { keys: [48, 50], place: 'E5', isCymbal: false },
  { keys: [44], place: 'D4', isCymbal: true },
  { keys: [51, 53, 59], place: 'F5', isCymbal: true },
  { keys: [42, 46], place: 'G5', isCymbal: true },
  { keys: [49, 52, 55, 57], place: 'A5', isCymbal: true },
]
const SNARE = { place: 'C5', isCymbal: false }

export const drumOf = (key: number): typeof SNARE => DRUMS.find(({ keys }) => keys.includes(key)) ?? SNARE
