// The demo's voice: four bars of swung G blues, with consonants, slides, vibrato, a growl and dynamics.
import { mix, share } from '../../dsp/math.js'
import type { Sound } from '../../dsp/sound.js'
import { keyToHz } from '../../dsp/units.js'
import type { Consonant } from './consonants.js'
import { type SungNote, eased } from './note.js'
import { sing } from './singer.js'
import { type Formants, VOWELS, type Vowel } from './vocal-tract.js'

export const DEMO_BPM = 112
/** The share of a beat that its first eighth note takes. */
const SWING = 0.63
/** The phrase starts on the second beat, which leaves time to hear the room. */
const REST_EIGHTHS = 2
const ROOM_NOISE_DB = -78
/** The mouth is closed for this long before the next syllable's voice, with its consonant. */
const CLOSURE_SECONDS = { voiced: 0.045, unvoiced: 0.11 }
const SLIDE_SECONDS = 0.07
const SCOOP_SECONDS = 0.05
const VIBRATO = { hz: 5.6, semitones: 0.35, fromSeconds: 0.25, fullSeconds: 0.7 }
/** A voice brightens as it grows louder than an ordinary level. */
const ORDINARY_DB = -20
const TILT_PER_DB = 0.18

interface Syllable {
  /** Its start and its length, in eighth notes. */
  at: number
  length: number
  consonant: Consonant
  /** With several values, a syllable moves through them. */
  vowels: Vowel[]
  keys: number[]
  levelsDb: number[]
  /** How far below its key it starts, in semitones. */
  scoop?: number
  growl?: number
}

export const DEMO_SCORE: readonly Syllable[] = [
  { at: 0, length: 1, consonant: 'b', vowels: ['a'], keys: [55], levelsDb: [-23] },
  { at: 1, length: 1, consonant: 'd', vowels: ['u'], keys: [58], levelsDb: [-22] },
  { at: 2, length: 1, consonant: 'b', vowels: ['a'], keys: [60], levelsDb: [-21] },
  { at: 3, length: 1, consonant: 'd', vowels: ['i'], keys: [61], levelsDb: [-19] },
  { at: 4, length: 1, consonant: 'd', vowels: ['a'], keys: [62], levelsDb: [-16] },
  { at: 6, length: 1, consonant: 'sh', vowels: ['u'], keys: [65], levelsDb: [-19] },
  {
    at: 7, length: 4, consonant: 'b', vowels: ['e', 'a'], keys: [67], levelsDb: [-16, -13, -14], scoop: 1.2, growl: 0.3,
  },
  { at: 11, length: 1, consonant: 'd', vowels: ['u'], keys: [65], levelsDb: [-19] },
  { at: 12, length: 1, consonant: 'b', vowels: ['i'], keys: [62], levelsDb: [-21] },
  { at: 13, length: 1, consonant: 'd', vowels: ['o'], keys: [65], levelsDb: [-16] },
  { at: 15, length: 1, consonant: 'p', vowels: ['a'], keys: [62], levelsDb: [-15] },
  { at: 16, length: 1, consonant: 'd', vowels: ['a'], keys: [62], levelsDb: [-22] },
  { at: 17, length: 1, consonant: 'd', vowels: ['a'], keys: [62], levelsDb: [-20] },
  { at: 18, length: 1, consonant: 'd', vowels: ['a'], keys: [61], levelsDb: [-22] },
  { at: 19, length: 4, consonant: 'd', vowels: ['u', 'i', 'u'], keys: [60, 58, 55], levelsDb: [-21, -24, -28] },
  { at: 24, length: 1, consonant: 'ts', vowels: ['a'], keys: [58], levelsDb: [-14] },
  { at: 26, length: 1, consonant: 'p', vowels: ['o'], keys: [60], levelsDb: [-15] },
  {
    at: 27, length: 8, consonant: 'd', vowels: ['u', 'a', 'o'], keys: [55], levelsDb: [-27, -22, -14, -24], scoop: 0.8,
  },
]

/** When an eighth note of the score is sung. */
export function secondsAt(eighth: number): number {
  const position = eighth + REST_EIGHTHS
  return ((Math.floor(position / 2) + SWING * (position % 2)) * 60) / DEMO_BPM
}

/** Moves smoothly through the values as `part` goes from 0 to 1. */
function through(values: number[], part: number): number {
  const position = Math.min(1, part) * (values.length - 1)
  return mix(values[Math.floor(position)], values[Math.ceil(position)], eased(position % 1))
}

function keyAt({ keys, scoop = 0 }: Syllable, seconds: number, lengthSeconds: number): number {
  let key = keys[0] - scoop * Math.exp(-seconds / SCOOP_SECONDS)
  for (let index = 1; index < keys.length; index++) {
    const slideAt = (lengthSeconds * index) / keys.length
    const slid = eased(share(seconds - slideAt, -SLIDE_SECONDS / 2, SLIDE_SECONDS / 2))
    key += slid * (keys[index] - keys[index - 1])
  }
  const depth = keys.length > 1 ? 0 : VIBRATO.semitones * share(seconds, VIBRATO.fromSeconds, VIBRATO.fullSeconds)
  return key + depth * Math.sin(2 * Math.PI * VIBRATO.hz * seconds)
}

function toNote(syllable: Syllable, next: Syllable | undefined): SungNote {
  const { at, length, consonant, vowels, levelsDb, growl = 0 } = syllable
  const closureSeconds = CLOSURE_SECONDS[next?.consonant === 'b' || next?.consonant === 'd' ? 'voiced' : 'unvoiced']
  const startSeconds = secondsAt(at)
  const endSeconds = Math.min(secondsAt(at + length), next ? secondsAt(next.at) - closureSeconds : Infinity)
  const lengthSeconds = endSeconds - startSeconds
  const levelDb = (seconds: number): number => through(levelsDb, seconds / lengthSeconds)
  const formantHz = (index: number, seconds: number): number =>
    through(vowels.map((vowel) => VOWELS[vowel][index]), seconds / lengthSeconds)
  return {
    startSeconds, endSeconds, consonant, levelDb,
    pitchHz: (seconds) => keyToHz(keyAt(syllable, seconds, lengthSeconds)),
    vowel: (seconds): Formants => [formantHz(0, seconds), formantHz(1, seconds), formantHz(2, seconds)],
    tiltDbPerOctave: (seconds) => TILT_PER_DB * (levelDb(seconds) - ORDINARY_DB),
    roughness: (seconds) => growl * Math.sin((Math.PI * seconds) / lengthSeconds) ** 2,
    breathiness: 0.04,
    releaseSeconds: next ? 0.03 : 0.25,
  }
}

export function demoVoice(sampleRateHz = 48000): Sound {
  const notes = DEMO_SCORE.map((syllable, index) => toNote(syllable, DEMO_SCORE.at(index + 1)))
  // The instruments are left a moment to die away.
  return sing(notes, { sampleRateHz, seconds: notes[notes.length - 1].endSeconds + 0.6, noiseDb: ROOM_NOISE_DB })
}
