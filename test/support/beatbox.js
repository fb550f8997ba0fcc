// A made-up beatboxer, whose hits have known times, sounds and levels, and differ a little each time.
import { ExampleListener, keyOf, learnKit } from '#src/drums/learn.js'
import { setupOf } from './hearing.js'

export const KEYS = { kick: 36, snare: 38, hihat: 42, 'hihat-open': 46 }

function randomFrom(seed) {
  let state = 1 + 7919 * seed
  return () => (state = (state * 16807) % 2147483647) / 2 ** 30 - 1
}

/** Noise through a resonance, at about unit level. */
function hiss(random, centreHz, widthHz, rateHz) {
  const radius = Math.exp((-Math.PI * widthHz) / rateHz)
  const turn = 2 * radius * Math.cos((2 * Math.PI * centreHz) / rateHz)
  const past = [0, 0, 0, 0]
  return () => {
    const white = random()
    const value = Math.sqrt(1 - radius) * (white - past[1]) + turn * past[2] - radius ** 2 * past[3]
    past.splice(0, 4, white, past[0], value, past[2])
    return value
  }
}

/** Each gives a hit's sample at a time, from a source of noise and a number near 1 that is that hit's own. */
const SOUNDS = {
  // A "boom": a pop of the lips, and then a low pitch for a seventh of a second.
  kick: (noise, own) => {
    const pop = noise(300 * own, 400)
    return (t) => {
      const phase = 2 * Math.PI * 110 * own * t
      const hum = Math.sin(phase) + 0.4 * Math.sin(2 * phase) + 0.1 * Math.sin(3 * phase)
      return 0.3 * pop() * Math.exp(-t / 0.008) + 0.2 * hum * Math.exp(-t / 0.07) * Math.max(0, 1 - (t / 0.15) ** 4)
    }
  },
  snare: (noise, own) => burst(noise(1800 * own, 900), 0.2, 0.03 * own),
  hihat: (noise, own) => burst(noise(6000 * own, 1500), 0.05, 0.012 * own),
  'hihat-open': (noise, own) => burst(noise(4000 * own, 1500), 0.06, 0.06 * own),
  // It begins just as the closed one does, and lasts.
  'hihat-long': (noise, own) => burst(noise(6000 * own, 1500), 0.05, 0.07 * own),
  breath: (noise, own) => {
    const air = noise(1500 * own, 1500)
    return (t) => 0.02 * air() * Math.sin((Math.PI * t) / HIT_SECONDS) ** 2
  },
}
const HIT_SECONDS = 0.4
const burst = (next, level, decaySeconds) => (t) => level * next() * Math.exp(-t / decaySeconds)

/** @param hits Each is `[seconds, sound]`, with a level in dB if it is not the usual one. */
export function beatbox(hits, { sampleRateHz = 48000, seconds = hits.at(-1)[0] + 0.6, seed = 1, gainDb = 0 } = {}) {
  const random = randomFrom(seed)
  const samples = Float32Array.from({ length: Math.round(seconds * sampleRateHz) }, () => 2e-4 * random())
  for (const [start, name, db = 0] of hits) {
    const sound = SOUNDS[name]((...shape) => hiss(random, ...shape, sampleRateHz), 1 + 0.05 * random())
    const first = Math.round(start * sampleRateHz)
    for (let n = 0; n < HIT_SECONDS * sampleRateHz; n++) {
      samples[first + n] += 10 ** (db / 20) * Math.min(1, n / (0.001 * sampleRateHz)) * sound(n / sampleRateHz)
    }
  }
  return { samples: samples.map((sample) => 10 ** (gainDb / 20) * sample), sampleRateHz }
}

export const repeated = (name, count = 10, from = 0.5) =>
  Array.from({ length: count }, (_, n) => [from + 0.45 * n, name])

/** What a lesson asks for: each sound ten times, and then a rest. */
export function lessonOf(names, options) {
  const hits = names.flatMap((name, index) => repeated(name, 10, 0.5 + 6.5 * index))
  return beatbox(hits, { seconds: 6.5 * names.length + 0.5, ...options })
}

/** A bar with sixteenths at 100 beats a minute. */
export const GROOVE = [
  'kick', '', 'hihat', 'hihat', 'snare', '', 'hihat', 'kick', 'kick', '',
  'hihat-open', '', 'snare', '', 'hihat', 'snare',
].flatMap((name, step) => (name ? [[0.5 + 0.15 * step, name]] : []))

export function kitOf(names = Object.keys(KEYS), sounds = names) {
  const taught = names.map((name, index) => {
    const listener = new ExampleListener(48000, setupOf())
    listener.add(beatbox(repeated(sounds[index]), { seed: 10 + index }).samples)
    return { name, key: keyOf(name), examples: listener.examples }
  })
  return learnKit(taught, 48000)
}

/** One sound laid over another, at the first's length. */
export const together = (first, second) => (
  { ...first, samples: first.samples.map((sample, n) => sample + (second.samples[n] ?? 0)) }
)
