import t from 'tap'
import { joinSamples } from '#src/dsp/sound.js'
import { FileVoice } from '#src/node/live/file-voice.js'
import { saved } from '#test/play.js'

const toneAt = (sampleRateHz) => (n) => 0.5 * Math.sin((2 * Math.PI * 100 * n) / sampleRateHz)
const path = await saved({
  samples: Float32Array.from({ length: 88200 }, (_, n) => toneAt(44100)(n)),
  sampleRateHz: 44100,
})

async function portions(repeats, count) {
  const [voice, all] = [await FileVoice.open(path, repeats, t.fail), []]
  for (let n = 0; n < count; n++) all.push(await voice.next(48000))
  await voice.close()
  return all
}

const worstError = (samples, from, to) =>
  samples.subarray(from, to).reduce((worst, x, n) => Math.max(worst, Math.abs(x - toneAt(48000)(from + n))), 0)

t.test("a file comes at the device's rate, in whole blocks, and then ends", async (t) => {
  const [first, second, third] = await portions(false, 3)
  t.same([first.length % 128, first.length + second.length, third], [0, 96000, null])
  t.ok(worstError(joinSamples([first, second]), 200, 95800) < 1e-4)
})

t.test('a repeated file has no seam', async (t) => {
  t.ok(worstError(joinSamples(await portions(true, 4)), 200, 250000) < 1e-4)
})
