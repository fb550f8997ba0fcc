// Kinds of singing that go wrong in voice to MIDI, each over a range of pitches, speeds and vowels.
import { Random } from '#src/dsp/random.js'
import { START_SECONDS, oneBreath, steps, syllables } from './midi.js'

const VOWELS = ['a', 'i', 'u', 'e']
const wave = (seconds, hz) => Math.sin(2 * Math.PI * hz * seconds)

/** One phrase for each root and each row, with the vowels taken in turn. */
const across = (roots, rows, make) =>
  roots.flatMap((root, i) =>
    rows.map((row, j) => {
      const vowel = VOWELS[(i + j) % VOWELS.length]
      return { name: `key ${root}, "${vowel}", ${row.join(' ')}`, ...make(root, vowel, ...row) }
    }),
  )

function slurred(root, vowel, intervals, everySeconds, glideSeconds) {
  const keys = intervals.map((interval) => root + interval)
  return { keys, notes: oneBreath(keys.length * everySeconds, steps(keys, everySeconds, glideSeconds), { vowel }) }
}

function detached(root, each, everySeconds, soundSeconds) {
  const keys = [root, root + 3, root + 7, root + 5, root + 5]
  return { keys, notes: syllables(keys, { everySeconds, gapSeconds: everySeconds - soundSeconds, each }) }
}

/** Adds echoes that die by 60 dB in `decaySeconds`, and together lie `wetDb` against the voice. */
export function inRoom({ samples, sampleRateHz }, { decaySeconds, wetDb, seed }) {
  const random = new Random(seed)
  const echoes = Array.from({ length: 300 }, () => {
    const part = (1 + random.nextSigned()) / 2
    return [Math.round((0.012 + part * decaySeconds) * sampleRateHz), random.nextSigned() * 10 ** (-3 * part)]
  })
  const scale = 10 ** (wetDb / 20) / Math.hypot(...echoes.map(([, gain]) => gain))
  const wet = samples.slice()
  for (const [delay, gain] of echoes) {
    for (let n = delay; n < wet.length; n++) wet[n] += scale * gain * samples[n - delay]
  }
  return { samples: wet, sampleRateHz }
}

/** Each phrase has a `name`, the `notes` to sing, the `keys` to be heard, and perhaps a `room`. */
export const HARD_PHRASES = {
  'slurred sixteenths': across(
    [48, 55, 62, 69],
    [
      [[0, 2, 4, 5, 7, 5, 4, 2, 0], 0.125, 0.06],
      [[7, 5, 3, 2, 0, 2, 3, 5, 7], 0.115, 0.05],
      [[0, 4, 7, 12, 11, 9, 7, 5, 4], 0.14, 0.07],
    ],
    slurred,
  ),
  'slurred semitones': across(
    [50, 57, 66],
    [
      [[0, 1, 2, 3, 2, 1, 0], 0.14, 0.07],
      [[3, 2, 1, 0, 1, 0], 0.17, 0.07],
    ],
    slurred,
  ),
  'a short note slurred into a long one': across([50, 57, 66], [[2, 0.2], [-1, 0.25]], (root, vowel, step, after) => ({
    keys: [root, root + step],
    notes: oneBreath(1, steps([root, root + step], after), { vowel }),
  })),
  'slow slides': across(
    [48, 55, 62],
    [
      [[0, 7, 2, 9], 0.8, 0.45],
      [[5, 0, 3, 1], 0.6, 0.25],
      [[0, 4, 9, 5], 0.9, 0.5],
      [[12, 0, 5], 0.7, 0.35],
    ],
    slurred,
  ),
  'a semitone crossed slowly': across(
    [47, 58, 69],
    [
      [[0, 1], 1.2, 0.5],
      [[1, 0], 1, 0.7],
      [[0, 1, 0], 0.8, 0.3],
    ],
    slurred,
  ),
  'staccato': across([45, 52, 57, 67], [[0.055, 0.25], [0.065, 0.16], [0.08, 0.2]], (root, vowel, seconds, every) =>
    detached(root, { vowel, consonant: root % 2 ? 'd' : 't', releaseSeconds: 0.01 }, every, seconds),
  ),
  'fast scat': across([50, 57, 65], [[0.125, 0.095], [0.11, 0.08], [0.16, 0.13]], (root, vowel, every, seconds) =>
    detached(root, (i) => ({ vowel: i % 2 ? vowel : 'a', consonant: 'bd'[i % 2] }), every, seconds),
  ),
  'vibrato from the first instant': across(
    [48, 57, 64, 72],
    [[0.6, 5.5, 0], [-0.6, 6.5, 0], [1, 5, 0.07], [-1.3, 6, 0.07], [1.3, 5.5, 0.07]],
    (key, vowel, depth, hz, fromSeconds) => ({
      keys: [key],
      notes: oneBreath(1.6, (s) => key + depth * wave(Math.max(0, s - fromSeconds), hz), { vowel }),
    }),
  ),
  'one pulsing note': across([46, 55, 62, 71], [[4, 4], [4, 5.5], [3, 7]], (key, vowel, depthDb, hz) => ({
    keys: [key],
    notes: oneBreath(1.6, () => key, { vowel, levelDb: (s) => -20 + depthDb * wave(s + START_SECONDS, hz) }),
  })),
  'a reverberant room': across([48, 57, 64], [[0.9, -3], [0.6, -3], [1.2, -8]], (root, vowel, decaySeconds, wetDb) => ({
    ...detached(root, { vowel }, 0.7, 0.4),
    room: { decaySeconds, wetDb, seed: root },
  })),
}
