// Prints how long a message takes from the queue to the driver's call, on the product's own sending thread.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { quantile } from '#src/dsp/math.js'
import { openMidiOut } from '#src/node/live/midi/output.js'
import { MidiQueue } from '#src/node/live/midi/queue.js'
import { childEnv } from '#test/cli.js'
import { fakeMidi } from '#test/fake-midi.js'

const MESSAGE_COUNT = 5000
/** One 128-sample block at 48 kHz. */
const INTERVAL_MS = 2.667

async function measure() {
  const queue = new MidiQueue()
  const port = await openMidiOut(undefined, queue)
  const never = new Int32Array(new SharedArrayBuffer(4))
  // This thread never returns to its event loop, as if it were busy with a page.
  const queuedNs = Array.from({ length: MESSAGE_COUNT }, () => {
    Atomics.wait(never, 0, 0, INTERVAL_MS)
    const now = process.hrtime.bigint()
    queue.send(0xe0, 0, 64)
    return now
  })
  port.close()
  const sentNs = readFileSync(join(process.env.FAKE_MIDI, 'times'), 'utf8').trim().split('\n').map(BigInt)
  const delaysMs = queuedNs.map((queued, i) => Number(sentNs[i] - queued) / 1e6)
  for (const [name, fraction] of [
    ['median', 0.5],
    ['99%', 0.99],
    ['99.9%', 0.999],
    ['worst', 1],
  ]) {
    console.log(`${name.padEnd(7)} ${quantile(delaysMs, fraction).toFixed(2)} ms`)
  }
}

if (process.env.FAKE_MIDI_TIMED) await measure()
else {
  execFileSync(process.execPath, [process.argv[1]], {
    stdio: 'inherit',
    env: childEnv({ ...fakeMidi([]).env, FAKE_MIDI_TIMED: '1' }),
  })
}
