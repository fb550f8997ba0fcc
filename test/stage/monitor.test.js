import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { Monitor } from '#src/stage/monitor.js'
import { BLOCK_MS, RATE, blockRecord } from '#test/block-log.js'

const BLOCKS = 1875
const ON_JACK = { sampleRateHz: RATE, bufferSamples: null, inputName: 'JACK' }
const tone = (n) => 0.1 * Math.cos(n / 30)

/** Five seconds. */
function watch(fieldsAt, stream = {}) {
  const readings = []
  const monitor = new Monitor((reading) => readings.push({ ...reading }))
  monitor.begin({ ...ON_JACK, ...stream })
  for (let index = 0; index < BLOCKS; index++) monitor.add(blockRecord(index, { voice: tone, ...fieldsAt(index) }))
  return { monitor, readings }
}

t.test('readings come 50 to 100 times a second, with the level, the pitch and each clip', async (t) => {
  const { readings } = watch((index) => ({ output: tone, soundingKey: 57, ...(index === 100 && { voice: () => -1 }) }))
  t.ok(readings.length >= 250 && readings.length <= 500)
  t.ok(Math.abs(readings.at(-1).timeSeconds - 5) < 0.02)
  t.ok(readings.every(({ outputDb, soundingHz }) => Math.abs(outputDb + 23) < 0.3 && Math.abs(soundingHz - 220) < 0.01))
  t.equal(readings.filter(({ inputClipped }) => inputClipped).length, 1)
  t.notOk(readings.some(({ outputClipped }) => outputClipped))
})

t.test('the load is the share of a block that the work takes, and late blocks are counted', async (t) => {
  const { monitor } = watch((index) => ({ busyMs: index === 7 ? 3 : 0.1 * BLOCK_MS }))
  t.ok(Math.abs(monitor.load - 0.1) < 0.001)
  t.match(monitor, { lateBlockCount: 1, longestBlockMs: 3, blockCount: BLOCKS })
})

t.test('long buffers, jitter and a drifting clock are not dropouts', async (t) => {
  const random = new Random()
  const { monitor } = watch((index) => ({ startMs: 1.0005 * BLOCK_MS * 8 * Math.floor(index / 8) + 4 * random.next() }))
  t.equal(monitor.dropouts, 0)
  const wandering = (index) => ({ startMs: BLOCK_MS * index + 4 * (Math.floor(index / 376) % 2) })
  t.equal(watch(wandering, { bufferSamples: 1024 }).monitor.dropouts, 0)
})

t.test('each lost cycle is one, and the count outlasts the device', async (t) => {
  const { monitor } = watch((index) => ({ startMs: BLOCK_MS * (index + (index > 700) + (index > 1300)) }))
  t.equal(monitor.dropouts, 2)
  monitor.begin(ON_JACK)
  t.equal(monitor.dropouts, 2)
})

t.test("a hole in the microphone's signal is one, but not a mute switch, or a hole in a file", async (t) => {
  const silentFor = (samples) => () => ({ voice: (n) => (n >= 100000 && n < 100000 + samples ? 0 : 0.1) })
  t.equal(watch(silentFor(128)).monitor.dropouts, 1)
  t.equal(watch(silentFor(RATE)).monitor.dropouts, 0)
  t.equal(watch(silentFor(128), { inputName: null }).monitor.dropouts, 0)
})
