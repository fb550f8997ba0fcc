import t from 'tap'
import { MonoMixer, mixToMono } from '#src/dsp/mono-mixer.js'
import { sing } from '#src/voice/demo/singer.js'
import { isSameSound } from '#test/listen.js'

const voice = sing([{ startSeconds: 0.1, endSeconds: 0.4, pitchHz: 200 }], { seconds: 0.4 }).samples
const onChannels = (gains) => gains.map((gain, index) => {
  const noise = sing([], { seconds: 0.4, noiseDb: -70, seed: index + 1 }).samples
  return voice.map((sample, n) => gain * sample + noise[n])
})

function streamed(channels, blockLength) {
  const mixer = new MonoMixer(channels.length), mono = new Float32Array(voice.length)
  for (let at = 0; at < mono.length; at += blockLength) {
    mixer.process(
      channels.map((samples) => samples.subarray(at, at + blockLength)), mono.subarray(at, at + blockLength),
    )
  }
  return mono
}

function gainDb(mono, fromSeconds, toSeconds) {
  const power = (samples) =>
    samples.subarray(48000 * fromSeconds, 48000 * toSeconds).reduce((sum, value) => sum + value ** 2, 0)
  return 10 * Math.log10(power(mono) / power(voice))
}

t.test('a voice keeps its level from its first 20 ms, wherever it lies', async (t) => {
  for (const gains of [[1, 1], [1, 0], [0, 1], [1, -1], [0, 0, 1, 0, -1, 0]]) {
    for (const mono of [mixToMono(onChannels(gains)), streamed(onChannels(gains), 128)]) {
      t.ok(Math.abs(gainDb(mono, 0.1, 0.12)) < 1 && Math.abs(gainDb(mono, 0.125, 0.375)) < 0.2, String(gains))
    }
  }
})

t.test('DC offsets pass neither for opposite phase nor for sound', async (t) => {
  const cases = [[[0.05, 0.05], [0.02, -0.02]], [[0.05, -0.05], [0.02, 0.02]], [[0.05, 0], [0, 0.2]]]
  for (const [gains, offsets] of cases) {
    const channels = onChannels(gains).map((samples, index) => samples.map((sample) => sample + offsets[index]))
    for (const mono of [mixToMono(channels), streamed(channels, 128)]) {
      const mean = mono.subarray(9600).reduce((sum, sample) => sum + sample) / (mono.length - 9600)
      const errorDb = gainDb(mono.map((sample) => (sample - mean) / 0.05), 0.2, 0.375)
      t.ok(Math.abs(errorDb) < 1, `${gains} on ${offsets}: ${errorDb.toFixed(2)} dB`)
    }
  }
})

t.test('the size of the blocks makes no difference', async (t) => {
  const [small, large] = [7, 5000].map((length) => streamed(onChannels([1, -0.5]), length))
  t.ok(isSameSound(small, large))
})
