import { Random } from '#src/dsp/random.js'
import { FrameReader } from '#src/voice/frame-reader.js'
import { voiceSettings } from '#src/voice/settings.js'
import { voiceSetup } from '#src/voice/setup.js'

export const setupOf = ({ singer, ...settings } = {}) => voiceSetup(voiceSettings.parse(settings), singer)

/** A copy of every frame of a sound. */
export function hear({ samples, sampleRateHz }, settings) {
  const frames = []
  new FrameReader(sampleRateHz, setupOf(settings)).read(samples, (frame) =>
    frames.push({ ...frame, harmonicsDb: frame.harmonicsDb.slice(0, frame.harmonicCount) }),
  )
  return frames
}

export const between = (frames, from, to) =>
  frames.filter(({ knownAtSeconds }) => knownAtSeconds >= from && knownAtSeconds < to)
export const frameAt = (frames, seconds) => frames.find(({ knownAtSeconds }) => knownAtSeconds >= seconds)
export const onsetsOf = (frames) => frames.filter(({ onset }) => onset)
export const voicedOf = (frames) => frames.filter(({ promptPitchHz }) => promptPitchHz > 0)
export const cents = (hz, trueHz) => Math.abs(1200 * Math.log2(hz / trueHz))
export const largest = (values) =>
  values.reduce((most, value) => Math.max(most, value), values.length > 0 ? -Infinity : NaN)

export const note = (startSeconds, seconds, pitchHz, rest = {}) => ({
  startSeconds,
  endSeconds: startSeconds + seconds,
  pitchHz,
  ...rest,
})

/** The sound with each sample replaced by `change(sample, seconds)`. */
export const changed = ({ samples, sampleRateHz }, change) => ({
  sampleRateHz,
  samples: samples.map((x, n) => change(x, n / sampleRateHz)),
})

/** A source of noise at this RMS level, through a one-pole low-pass whose pole may be 0 for white noise. */
export function noiseSource(levelDb, pole = 0) {
  const random = new Random(7),
    gain = 10 ** (levelDb / 20) * Math.sqrt(3 * (1 - pole * pole))
  let last = 0
  return () => (last = pole * last + gain * random.nextSigned())
}

export function near(t, value, wanted, tolerance, what) {
  return t.ok(
    Math.abs(value - wanted) <= tolerance,
    `${what}: ${value?.toPrecision(4)} is within ${tolerance} of ${wanted}`,
  )
}

export const under = (t, value, limit, what) =>
  t.ok(value < limit, `${what}: ${value?.toPrecision(4)} is under ${limit}`)
export const over = (t, value, limit, what) => t.ok(value > limit, `${what}: ${value?.toPrecision(4)} is over ${limit}`)
