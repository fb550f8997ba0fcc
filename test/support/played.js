// Notes played on an engine, and MIDI files as a sequencer would write them.
import { writeMidi } from 'midi-file'
import { keyToHz } from '#src/dsp/units.js'
import { soloOf } from '#src/engine/lineup.js'
import { ScoreRenderer } from '#src/engine/score-renderer.js'
import { DEFAULT_SETTINGS } from '#src/engine/settings.js'
import { centsFrom, partialDb, rmsDb } from '#test/listen.js'
import { madeUpInstrument } from '#test/made-up-instrument.js'

export const RATE_HZ = 24000
/** Its player holds a pitch quite still, unless the habits say otherwise. */
export const hornWith = (habits) =>
  madeUpInstrument([{ shapeDb: (hz) => -20 - hz / 120 }], { habits: { wanderCents: 0, ...habits } })
export const HORN = hornWith({ mechanism: 'valves' })

/** In mono, with `left` and `right` beside it when there is a section. */
export function playNotes(notes, { instrument = HORN, lineup = soloOf(instrument), tonalityAt, ...changes } = {}) {
  const settings = { ...DEFAULT_SETTINGS, ...changes }
  const performance = { track: { name: '', notes }, settings, lineup, tonalityAt, isFinal: true }
  const renderer = new ScoreRenderer(RATE_HZ, [performance])
  const [left, right] = [0, 1].map(() => new Float32Array(Math.ceil(renderer.seconds * RATE_HZ)))
  renderer.read(left, right)
  const sound = (samples) => ({ samples, sampleRateHz: RATE_HZ })
  return { ...sound(left.map((x, n) => (x + right[n]) / 2)), left: sound(left), right: sound(right) }
}

export const centsOff = (sound, seconds, key) => Math.abs(centsFrom(sound, seconds, keyToHz(key)))

/** How far a key's fundamental stands over the semitone below it, for 0.3 s. */
export const standsOutDb = (sound, from, key) =>
  partialDb(sound, from, from + 0.3, keyToHz(key)) - partialDb(sound, from, from + 0.3, keyToHz(key - 1))

/** The deepest 10 ms within 50 ms of a time, under the level before it. */
export function dipDb(sound, seconds) {
  const levels = Array.from({ length: 20 }, (_, i) => rmsDb(sound, seconds + (i - 10) / 200, seconds + (i - 8) / 200))
  return rmsDb(sound, seconds - 0.3, seconds - 0.15) - Math.min(...levels)
}

const TICKS_PER_BEAT = 480
export const keyEvents = (from, to, noteNumber, velocity = 90, channel = 0) =>
  [[from, { type: 'noteOn', channel, noteNumber, velocity }], [to, { type: 'noteOff', channel, noteNumber, velocity }]]
export const controlEvent = (beat, controllerType, value, channel = 0) =>
  [beat, { type: 'controller', channel, controllerType, value }]
export const parameterEvents = (parameter, value, channel = 0) =>
  [[101, 0], [100, parameter], [6, value]].map(([controller, data]) => controlEvent(0, controller, data, channel))
export const tempoEvent = (beat, bpm) => [beat, { type: 'setTempo', microsecondsPerBeat: 60e6 / bpm }]

/** Each track is a list of [beat, event]. The first gets a tempo of 60, so that a beat is a second. */
export function midiBytes(tracks, header = {}, options = {}) {
  const deltas = (events) => {
    const timed = events.map(([beat, event]) => [Math.round(beat * TICKS_PER_BEAT), event]).sort(([a], [b]) => a - b)
    const spaced = timed.map(([tick, event], i) => ({ ...event, deltaTime: tick - (timed[i - 1]?.[0] ?? 0) }))
    return [...spaced, { type: 'endOfTrack', deltaTime: 0 }]
  }
  return Uint8Array.from(writeMidi({
    header: { format: tracks.length > 1 ? 1 : 0, ticksPerBeat: TICKS_PER_BEAT, ...header },
    tracks: tracks.map((events, i) => deltas(i === 0 ? [tempoEvent(0, 60), ...events] : events)),
  }, options))
}
