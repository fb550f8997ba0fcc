import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { InputPicker } from '#src/stage/audio/input-picker.js'

const RATE = 48000
const random = new Random()
const hiss = () => 0.0005 * random.nextSigned()
const tone = (n) => 0.2 * Math.sin((2 * Math.PI * 220 * n) / RATE)
const singsFrom =
  (first, last = Infinity) =>
  (n) =>
    (n >= first && n < last ? tone(n - first) : 0) + hiss()

/** Returns the channels that went in, and the voice that came out. */
function pick(signals, length, fixedChannel) {
  const channels = signals.map((signal) => Float32Array.from({ length }, (_, n) => signal(n)))
  const [picker, voice] = [new InputPicker(RATE, fixedChannel), new Float32Array(length)]
  for (let from = 0; from < length; from += 128) {
    picker.process(
      channels.map((channel) => channel.subarray(from, from + 128)),
      voice.subarray(from, from + 128),
    )
  }
  return { channels, voice }
}

const sameFrom = (first, a, b) => a.subarray(first).every((sample, n) => sample === b[first + n])

t.test('a microphone on either side comes through whole, within a block of its first sound', async (t) => {
  for (const side of [0, 1]) {
    const { channels, voice } = pick(side === 0 ? [singsFrom(1280), hiss] : [hiss, singsFrom(1280)], 12800)
    t.ok(sameFrom(1280 + 128, voice, channels[side]), `side ${side + 1}`)
  }
})

t.test('the same voice on both sides is neither doubled nor cancelled', async (t) => {
  for (const sign of [1, -1]) {
    const { channels, voice } = pick([tone, (n) => sign * tone(n)], 12800)
    t.ok(sameFrom(0, voice, channels[0]))
  }
})

t.test('hum on the other side does not take over in a rest of a minute', async (t) => {
  const { channels, voice } = pick([(n) => tone(n) / 30, singsFrom(0, RATE)], 60 * RATE)
  t.ok(sameFrom(128, voice, channels[1]))
})

t.test('a chosen channel is kept however loud another is, and one that is not there is silent', async (t) => {
  const { channels, voice } = pick([tone, tone, hiss], 1280, 2)
  t.ok(sameFrom(0, voice, channels[2]))
  t.ok(pick([tone], 1280, 1).voice.every((sample) => sample === 0))
})

t.test('one broken sample does not fix the choice for good', async (t) => {
  const { channels, voice } = pick([(n) => (n === 5 ? Infinity : n === 200 ? NaN : hiss()), singsFrom(1280)], 12800)
  t.ok(sameFrom(1280 + 128, voice, channels[1]))
})
