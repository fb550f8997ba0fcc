import t from 'tap'
import { analyzeRecording, surveyRecording } from '#src/builder/jobs.js'
import { Reel } from '#src/builder/reel.js'
import { keyToHz } from '#src/dsp/units.js'
import { heldBytes } from '#test/memory.js'
import { centsOff, note } from '#test/recordings.js'

const RATE_HZ = 8000
const NOTE_SECONDS = 7
const KEYS = [57, 60, 64, 59, 62, 65, 55, 58, 61, 63]
const played = (key) =>
  note({ hz: keyToHz(key), rateHz: RATE_HZ, leadSeconds: 1, seconds: 2, releaseSeconds: 4 }).samples

/** Ten notes in 70 s. In so many channels a stretch is 30 s, so the fifth note lies across the end of the first. */
const scale = () => new Reel({
  sampleRateHz: RATE_HZ,
  channelCount: 35,
  blocks: () => KEYS.map((key) => Array(35).fill(played(key))),
})

t.test('a recording of several stretches gives each note once, at its own time', async (t) => {
  const { notes, seconds } = await surveyRecording(scale())
  t.equal(seconds, NOTE_SECONDS * KEYS.length)
  t.same(notes.map(({ pitchHz }, index) => centsOff(pitchHz, keyToHz(KEYS[index])) < 1), KEYS.map(() => true))

  const orderOf = (part, given) => ({ span: notes[part], pitchHz: notes[part].pitchHz, excitation: 'blown', given })
  const results = []
  const orders = [orderOf(9, { loopStartSeconds: 64.5 }), orderOf(4, {})]
  for await (const [index, result] of analyzeRecording(scale(), orders)) {
    results[index] = result
  }
  t.equal(results[0].markers.loopStartSeconds, 64.5)
  t.ok([64, 29].every((at, index) => Math.abs(results[index].markers.startSeconds - at) < 0.005), 'starts within 5 ms')
  t.ok(Math.abs(results[0].analysis.levelDb - results[1].analysis.levelDb) < 0.2 && results[0].analysis.levelDb > -25)
})

t.test('what has been wound past is let go', async (t) => {
  function* blocks() {
    for (let second = 0; second < 3600; second++) yield [new Float32Array(48_000).fill(second)]
  }
  const before = heldBytes()
  const reel = new Reel({ sampleRateHz: 48_000, channelCount: 1, blocks })
  const { samples, offsetSeconds } = await reel.stretch(3000.5, 3002)
  t.same([offsetSeconds, samples.length, samples[0], samples.at(-1)], [3000, 96_000, 3000, 3001])
  t.ok(heldBytes() - before < 10e6)
  t.equal(await reel.finish(), 3600)
})
