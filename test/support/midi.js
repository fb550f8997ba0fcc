// A MIDI instrument on paper, and the shortest way from a tune to what it would play.
import { keyToHz } from '#src/dsp/units.js'
import { transcribe } from '#src/engine/transcribe.js'
import { sing } from '#src/voice/demo/singer.js'

/** Follows messages as a synthesiser would, and throws at any that is malformed or makes no sense where it stands. */
export class Receiver {
  timeSeconds = 0
  messages = []
  /** Each has `channel`, `key`, `velocity`, `startSeconds`, `endSeconds` and `pitches`, as [seconds, key plus bend]. */
  notes = []
  channels = Array.from({ length: 16 }, () => ({ range: 2, bend: 0, controllers: new Map(), held: new Map() }))

  static of(log) {
    const receiver = new Receiver()
    log.forEach((seconds, ...message) => Object.assign(receiver, { timeSeconds: seconds }).send(...message))
    return receiver
  }

  get heldCount() {
    return this.channels.reduce((sum, { held }) => sum + held.size, 0)
  }

  send(status, data1, data2) {
    const isWellFormed = status >= 0x80 && status < 0xf0 && [data1, data2].every((byte) => (byte & 0x7f) === byte)
    if (!isWellFormed) throw new Error(`malformed: ${[status, data1, data2]}`)
    const { timeSeconds } = this
    const [kind, channel] = [status & 0xf0, status & 0x0f]
    const state = this.channels[channel]
    this.messages.push({ timeSeconds, kind, channel, data1, data2 })
    if (kind === 0x90) {
      if (state.held.has(data1) || data2 === 0) {
        throw new Error(`key ${data1} is struck while it is down, or with no velocity`)
      }
      const note = { channel, key: data1, velocity: data2, startSeconds: timeSeconds, endSeconds: NaN, pitches: [] }
      this.notes.push(note)
      state.held.set(data1, note)
    } else if (kind === 0x80 || kind === 0xa0) {
      if (!state.held.has(data1)) throw new Error(`key ${data1} is not down`)
      if (kind === 0x80) state.held.get(data1).endSeconds = timeSeconds
      if (kind === 0x80) state.held.delete(data1)
    } else if (kind === 0xe0) {
      state.bend = (128 * data2 + data1 - 8192) / 8192
    } else if (kind === 0xb0) {
      if (data1 === 6 && state.controllers.get(101) === 0 && state.controllers.get(100) === 0) state.range = data2
      state.controllers.set(data1, data2)
    }
    if (kind !== 0x90 && kind !== 0xe0) return
    for (const note of state.held.values()) note.pitches.push([timeSeconds, note.key + state.bend * state.range])
  }

  /** The pitch of the newest note that sounds then, as a fractional key; NaN in a rest. */
  pitchAt(seconds) {
    const note = this.notes.findLast(
      ({ startSeconds, endSeconds }) => startSeconds <= seconds && !(endSeconds < seconds),
    )
    return note?.pitches.findLast(([from]) => from <= seconds)[1] ?? NaN
  }

  /** The values of one controller, in order. */
  controller(number) {
    return this.messages.filter(({ kind, data1 }) => kind === 0xb0 && data1 === number).map(({ data2 }) => data2)
  }
}

export const MODES = [
  ['whole take', { asLive: false }],
  ['live', { asLive: true }],
]
export const START_SECONDS = 0.3

/** A syllable for each key. `each` is added to them all, or is a function of the index. */
export function syllables(keys, { everySeconds = 0.4, gapSeconds = 0.08, each = {} } = {}) {
  return keys.map((key, i) => ({
    startSeconds: START_SECONDS + i * everySeconds,
    endSeconds: START_SECONDS + (i + 1) * everySeconds - gapSeconds,
    pitchHz: keyToHz(key),
    ...(typeof each === 'function' ? each(i) : each),
  }))
}

/** One syllable whose key is a function of the seconds into it. */
export function oneBreath(seconds, keyAt, more = {}) {
  return [
    {
      startSeconds: START_SECONDS,
      endSeconds: START_SECONDS + seconds,
      pitchHz: (time) => keyToHz(keyAt(time)),
      ...more,
    },
  ]
}

/** Goes through the keys, taking `glideSeconds` to reach each from the last. */
export function steps(keys, everySeconds, glideSeconds = 0.05) {
  return (seconds) =>
    keys.slice(1).reduce((key, next, i) => {
      const part = Math.max(0, Math.min(1, (seconds - (i + 1) * everySeconds) / glideSeconds + 0.5))
      return key + (next - keys[i]) * (0.5 - 0.5 * Math.cos(Math.PI * part))
    }, keys[0])
}

/** A low rate keeps the tests quick, and the analyser behaves alike at all of them. */
export const voiceOf = (notes, options) => sing(notes, { sampleRateHz: 16000, noiseDb: -75, ...options })

export async function heard({ samples, sampleRateHz }, options) {
  const { log, findings } = await transcribe([samples], sampleRateHz, options)
  return Object.assign(Receiver.of(log), { findings })
}

export const keysOf = ({ notes }) => notes.map(({ key }) => key)
