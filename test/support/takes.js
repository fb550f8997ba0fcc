import { joinSamples } from '#src/dsp/sound.js'
import { analyzeTake } from '#src/studio/take.js'
import { sing } from '#src/voice/demo/singer.js'
import { partialDb } from './listen.js'

export const takeOf = ({ samples, sampleRateHz }) => analyzeTake('take.wav', { sampleRateHz, channels: [samples] })

/** A rendering, with all its blocks read into `channels`. */
export function gathered({ blocks, ...rendering }) {
  const copies = Array.from(blocks, (block) => block.map((samples) => samples.slice()))
  return { ...rendering, channels: copies[0].map((_, channel) => joinSamples(copies.map((block) => block[channel]))) }
}

export const soundOf = ({ channels, sampleRateHz }, channel = 0) => ({ samples: channels[channel], sampleRateHz })

/** One note from 0.2 s on, in a quiet room. */
export function sung(pitchHz, vowel, { seconds = 0.8, sampleRateHz = 22050, ...note } = {}) {
  const notes = [{ startSeconds: 0.2, endSeconds: 0.2 + seconds, pitchHz, vowel, ...note }]
  return sing(notes, { sampleRateHz, seconds: seconds + 0.4, noiseDb: -85 })
}

/** The levels of the harmonics up to `topHz`, around an instant. */
export const harmonicsDb = (sound, pitchHz, topHz, seconds = 0.6) =>
  Array.from({ length: Math.floor(topHz / pitchHz) }, (_, k) =>
    partialDb(sound, seconds - 0.1, seconds + 0.1, (k + 1) * pitchHz))

/** Assertions that show the figure, whether or not they hold. */
export const under = (t, value, limit, name) => t.ok(value < limit, `${name}: ${value.toPrecision(3)} < ${limit}`)
export const over = (t, value, limit, name) => t.ok(value > limit, `${name}: ${value.toPrecision(3)} > ${limit}`)
