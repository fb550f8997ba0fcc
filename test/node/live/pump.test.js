// The duplex loop between made-up devices, whose clocks and stalls are known exactly.
import t from 'tap'
import { Pump } from '#src/node/live/audio/duplex/pump.js'

const SAMPLES_PER_MS = 48
const BUFFER_SAMPLES = 1152
/** The buffer's 24, and half a period at each end. */
const DELAY_MS = 34

/**
 * The microphone hears the time, in samples, so that what is played tells its own delay. As on Windows, an output that
 * runs dry waits. Returns each played period's `delayMs`, or null if it was not whole, and the count of losses.
 */
function run({ seconds, inputPeriod = 480, outputPeriod = 480, driftPpm = 0, isStalled, isDead, recount }) {
  const [captured, queued, played] = [[], [], []]
  const input = {
    channelCount: 1,
    periodSamples: inputPeriod,
    read: (queue) => queue.add(Float32Array.from(captured), captured.splice(0).length),
  }
  const output = {
    channelCount: 1,
    periodSamples: outputPeriod,
    bufferSamples: BUFFER_SAMPLES,
    doubtSamples: 0,
    underrunCount: 0,
    recount,
    room: () => BUFFER_SAMPLES - queued.length,
    write: (samples) => queued.push(...samples),
  }
  const echo = { process: ([voice], [sides]) => sides.forEach((side) => side.set(voice)) }
  const pump = new Pump(input, output, { sound: [1], click: [] }, echo)
  const inputStep = 1 / (1 + driftPpm / 1e6)
  for (let inputDue = 1.3 * inputPeriod, outputDue = outputPeriod; outputDue < 1000 * seconds * SAMPLES_PER_MS; ) {
    const now = Math.min(inputDue, outputDue)
    const nowSeconds = now / SAMPLES_PER_MS / 1000
    if (now === inputDue) {
      if (!isDead?.(nowSeconds)) for (let n = inputPeriod; n > 0; n--) captured.push(now - n * inputStep)
      inputDue += inputPeriod * inputStep
    } else {
      const period = queued.splice(0, outputPeriod)
      const isWhole = period.length === outputPeriod && period.every((time, n) => Math.abs(time - period[0] - n) < 2)
      played.push({ seconds: nowSeconds, delayMs: isWhole ? (now - period[0]) / SAMPLES_PER_MS : null })
      outputDue += outputPeriod
    }
    if (!isStalled?.(nowSeconds)) pump.turn(1000 * nowSeconds)
  }
  const delaysFrom = (from) => played.filter((at) => at.seconds >= from).map((at) => at.delayMs)
  return { delaysFrom, lossCount: pump.lossCount }
}

const holds = (delays, ms, withinMs) =>
  delays.length > 0 && delays.every((each) => each && Math.abs(each - ms) <= withinMs)

t.test("on one clock the delay is that of the buffers, and never changes", async (t) => {
  const { delaysFrom, lossCount } = run({ seconds: 10 })
  const [firstMs] = delaysFrom(1)
  t.ok(Math.abs(firstMs - DELAY_MS) <= 1, `${firstMs} ms`)
  t.ok(holds(delaysFrom(1), firstMs, 0))
  t.equal(lossCount, 0)
})

for (const driftPpm of [-300, 300]) {
  t.test(`a microphone that is ${driftPpm} ppm out, so 18 ms in a minute, loses nothing`, async (t) => {
    const { delaysFrom, lossCount } = run({ seconds: 60, driftPpm })
    t.ok(holds(delaysFrom(1), DELAY_MS, 3))
    t.equal(lossCount, 0)
  })
}

const FAULTS = [['isStalled', 30], ['isStalled', 300], ['isStalled', 3000], ['isDead', 10], ['isDead', 700]]

for (const [fault, lastsMs] of FAULTS) {
  t.test(`${fault} for ${lastsMs} ms: the loss is counted, and the delay is back in a second`, async (t) => {
    const end = 2 + lastsMs / 1000
    const { delaysFrom, lossCount } = run({ seconds: end + 3, [fault]: (seconds) => seconds > 2 && seconds <= end })
    t.ok(holds(delaysFrom(end + 1), DELAY_MS, 1), String(delaysFrom(end + 1)[0]))
    t.ok(lossCount > 0)
  })
}

t.test('an output that can lose count is asked to recount once after a stall, and not without one', async (t) => {
  const recounts = (isStalled) => {
    let count = 0
    run({ seconds: 8, isStalled, recount: () => count++ })
    return count
  }
  t.same([recounts(undefined), recounts((seconds) => seconds > 2 && seconds < 2.3)], [0, 1])
})

t.test('a microphone that delivers less often than the output can wait is still whole', async (t) => {
  const { delaysFrom, lossCount } = run({ seconds: 10, inputPeriod: 2048, outputPeriod: 256 })
  t.ok(holds(delaysFrom(2), 66.7, 2), String(delaysFrom(2)[0]))
  t.equal(lossCount, 0)
})
