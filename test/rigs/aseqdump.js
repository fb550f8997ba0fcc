// The product's port code on a real ALSA sequencer, with aseqdump as the receiver. Run it through alsa-vm.sh.
import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { keyToHz } from '#src/dsp/units.js'
import { openMidiIn } from '#src/node/live/midi/input.js'
import { openMidiOut } from '#src/node/live/midi/output.js'
import { listMidiPorts } from '#src/node/live/midi/ports.js'
import { MidiQueue } from '#src/node/live/midi/queue.js'
import { transcribe } from '#src/engine/transcribe.js'
import { sing } from '#src/voice/demo/singer.js'

/** Long, since an emulated processor is slow. */
const PATIENCE_MS = 60_000

async function until(condition) {
  const deadline = Date.now() + PATIENCE_MS
  while (!condition()) {
    assert.ok(Date.now() < deadline, `waited in vain for ${condition}`)
    await sleep(50)
  }
}

/** Each kind of line that aseqdump prints, as a status and the bytes for its numbers. */
const EVENTS = {
  'Note off': [0x80],
  'Note on': [0x90],
  'Polyphonic aftertouch': [0xa0],
  'Control change': [0xb0],
  'Program change': [0xc0],
  'Channel aftertouch': [0xd0],
  'Pitch bend': [0xe0, ([value]) => [(value + 8192) & 127, (value + 8192) >> 7]],
}

async function startReceiver(...flags) {
  const child = spawn('aseqdump', flags, { stdio: ['ignore', 'pipe', 'inherit'] })
  let text = ''
  child.stdout.on('data', (more) => (text += more))
  const messages = () =>
    text
      .split('\n')
      .slice(0, -1)
      .flatMap((line) => {
        const name = Object.keys(EVENTS).find((event) => line.includes(event))
        if (name === undefined) return []
        const [status, toBytes = (numbers) => numbers] = EVENTS[name]
        const [channel, ...numbers] = line.split(name)[1].match(/-?\d+/g).map(Number)
        const [data1, data2 = 0] = toBytes(numbers)
        return [[status | channel, data1, data2]]
      })
  await until(() => listMidiPorts().outputs.some((name) => name.includes('aseqdump')))
  await sleep(500)
  return { messages, stop: () => child.kill() && once(child, 'close') }
}

async function performance(midiProfile) {
  const notes = [60.2, 64, 67].map((key, i) => ({
    startSeconds: 0.1 + 0.3 * i,
    endSeconds: 0.3 + 0.3 * i,
    pitchHz: keyToHz(key),
  }))
  const { samples, sampleRateHz } = sing(notes, { sampleRateHz: 8000 })
  const { log } = await transcribe([samples], sampleRateHz, { asLive: true, midiProfile })
  assert.deepEqual(
    log.notes().map(({ key }) => key),
    [60, 64, 67],
  )
  const messages = []
  log.forEach((_, ...message) => messages.push(message))
  return messages
}

async function sendsThroughAVirtualPort() {
  const queue = new MidiQueue()
  const port = await openMidiOut(undefined, queue)
  const address = listMidiPorts()
    .inputs.find((name) => name.includes('scatsynth'))
    .split(' ')
    .at(-1)
  const receiver = await startReceiver('--port', address)
  const echoed = []
  const input = openMidiIn('scatsynth', (...message) => echoed.push(message))
  const sent = []
  for (const profile of ['paper', 'gm', 'mpe']) {
    for (const message of await performance(profile)) {
      sent.push(message)
      queue.send(...message)
      await sleep(5)
    }
  }
  await until(() => receiver.messages().length >= sent.length && echoed.length >= sent.length)
  assert.deepEqual(receiver.messages(), sent)
  assert.deepEqual(echoed, sent)

  input.close()
  queue.send(0x90, 72, 99)
  port.close()
  await until(() => receiver.messages().length === sent.length + 2)
  assert.deepEqual(receiver.messages().at(-1), [0x80, 72, 64])
  assert.ok(!listMidiPorts().inputs.some((name) => name.includes('scatsynth')), 'the port goes when it is closed')
  await receiver.stop()
}

async function findsANamedPortAgain() {
  const queue = new MidiQueue()
  const notices = []
  await assert.rejects(openMidiOut('no such port', queue), /no MIDI output is named/)
  const first = await startReceiver()
  const port = await openMidiOut('aseqdump', queue, (line) => notices.push(line))
  queue.send(0x90, 60, 99)
  await until(() => first.messages().length === 1)
  await first.stop()
  queue.send(0xe0, 0, 64)
  await until(() => notices.length === 1)

  const second = await startReceiver()
  await until(() => second.messages().length === 1)
  queue.send(0x90, 62, 99)
  port.close()
  await until(() => second.messages().length === 3)
  assert.deepEqual(second.messages(), [
    [0x80, 60, 64],
    [0x90, 62, 99],
    [0x80, 62, 64],
  ])
  assert.match(notices.join(), /has gone.*is back/)
  await second.stop()
}

for (const test of [sendsThroughAVirtualPort, findsANamedPortAgain]) {
  await test()
  console.log(`ok ${test.name}`)
}
