// The port code, threads and all, in a child process that sees a stand-in for the driver.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { choosePort } from '#src/node/live/midi/ports.js'
import { childEnv, scratchFolder } from '#test/cli.js'
import { fakeMidi } from '#test/fake-midi.js'

const folder = scratchFolder()
const PRELUDE = `
  import { openMidiIn } from '#src/node/live/midi/input.js'
  import { openMidiOut } from '#src/node/live/midi/output.js'
  import { listMidiPorts } from '#src/node/live/midi/ports.js'
  import { MidiQueue } from '#src/node/live/midi/queue.js'
  import { sendParameter } from '#src/midi/messages.js'
  const queue = new MidiQueue()
  const nextLine = () => new Promise((go) => process.stdin.once('data', go))
`
const BEND_RANGE_12 = [
  [0xb0, 101, 0],
  [0xb0, 100, 0],
  [0xb0, 6, 12],
  [0xb0, 38, 0],
  [0xb0, 101, 127],
  [0xb0, 100, 127],
]

function run(code, env) {
  const script = join(folder, 'script.mjs')
  writeFileSync(
    script,
    (PRELUDE + code).replace(/'(#src[^']+)'/g, (_, name) =>
      JSON.stringify(new URL(`../../../../dist/${name.slice(1)}`, import.meta.url)),
    ),
  )
  const child = spawn(process.execPath, [script], { env: childEnv(env) })
  const running = {
    said: '',
    goOn: () => child.stdin.write('\n'),
    ended: once(child, 'close').then(([status]) => status),
  }
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (running.said += text))
  t.teardown(() => child.kill())
  return running
}

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 3000) throw new Error(`waited in vain for ${condition}`)
    await sleep(10)
  }
}

const bytesOf = (messages) => messages.map(({ bytes }) => bytes)

t.test('a port is found by its name or a part of it', async (t) => {
  const names = ['Synth:in 20:0', 'Synth 2:in 24:0', 'IAC Bus', 'IAC Bus 2']
  t.equal(choosePort('synth 2', names, 'output'), names[1])
  t.equal(choosePort('IAC Bus', names, 'output'), 'IAC Bus')
  t.throws(
    () => choosePort('synth', names, 'output'),
    /several MIDI outputs: give one of "Synth:in 20:0", "Synth 2:in 24:0"$/,
  )
  t.throws(() => choosePort('piano', names, 'input'), /no MIDI input is named "piano": give one of "Synth:in 20:0"/)
  t.throws(() => choosePort('piano', [], 'input'), /there are none, so connect/)
})

for (const [way, ending, status] of [
  ['closing', 'port.close()', 0],
  ['an error', 'throw new Error("boom")', 1],
  ['an exit', 'process.exit(3)', 3],
]) {
  t.test(`${way} in mid-note ends the note, centres the bend and restores expression`, async (t) => {
    const system = fakeMidi([])
    const running = run(
      `
      const port = await openMidiOut(undefined, queue)
      for (const message of [[0xc2, 56, 0], [0xb2, 11, 70], [0xe2, 0, 80], [0x92, 60, 99]]) queue.send(...message)
      ${ending}`,
      system.env,
    )
    t.equal(await running.ended, status)
    t.same(bytesOf(system.sent()), [
      [0xc2, 56],
      [0xb2, 11, 70],
      [0xe2, 0, 80],
      [0x92, 60, 99],
      [0x82, 60, 64],
      [0xb2, 11, 127],
      [0xe2, 0, 64],
    ])
    t.equal(system.sent()[0].port, 'scatsynth')
  })
}

t.test('messages go out while the main thread is blocked', async (t) => {
  const system = fakeMidi(['Synth'])
  const running = run(
    `
    import { existsSync } from 'node:fs'
    await openMidiOut('Synth', queue)
    queue.send(0x90, 60, 99)
    while (!existsSync(process.env.FAKE_MIDI + '/sent.jsonl'));`,
    system.env,
  )
  t.equal(await running.ended, 0)
  t.same(system.sent()[0], { port: 'Synth', bytes: [0x90, 60, 99] })
})

t.test(
  'an output that vanishes is set up again when it returns, with its old note ended and no stale ones',
  async (t) => {
    const system = fakeMidi(['Synth:in 20:0'])
    const running = run(
      `
    await openMidiOut('synth', queue, console.log)
    sendParameter(queue, 0, 0, 12)
    queue.send(0x90, 60, 99)
    await nextLine()
    for (const message of [[0x80, 60, 64], [0x90, 62, 99], [0x80, 62, 64]]) queue.send(...message)
    console.log('played on')
    await nextLine()
    queue.send(0x90, 64, 99)
    process.exit()`,
      system.env,
    )
    await until(() => system.sent().length === 7)
    system.setPorts([])
    await until(() => running.said.includes('"Synth:in 20:0" has gone'))
    running.goOn()
    await until(() => running.said.includes('played on'))
    system.setPorts(['Synth:in 24:0'])
    await until(() => running.said.includes('is back') && system.sent().length >= 14)
    running.goOn()
    t.equal(await running.ended, 0)
    const later = system.sent().filter(({ port }) => port === 'Synth:in 24:0')
    t.same(bytesOf(later), [[0x80, 60, 64], ...BEND_RANGE_12, [0x90, 64, 99], [0x80, 64, 64]])
  },
)

t.test('an input gives channel and clock messages only, before and after it is plugged in again', async (t) => {
  const system = fakeMidi(['Pedal:out 20:0'])
  const running = run(
    `
    const port = openMidiIn('pedal', (...message) => console.log(message.join()), console.log)
    console.log(port.name)
    await nextLine()
    port.close()
    process.stdin.destroy()`,
    system.env,
  )
  await until(() => running.said.includes('Pedal'))
  system.receive([0xf3, 1])
  system.receive([0xfa])
  system.receive([0xc0, 5])
  await until(() => running.said.includes('192,5,0'))
  system.setPorts([])
  await until(() => running.said.includes('has gone'))
  system.setPorts(['Pedal:out 28:0'])
  await until(() => running.said.includes('is back'))
  system.receive([0xb0, 64, 127])
  await until(() => running.said.includes('176,64,127'))
  running.goOn()
  t.equal(await running.ended, 0, 'a closed port lets the process end')
  t.match(running.said, '250,0,0')
  t.notMatch(running.said, '243')
})

t.test('a pedal that is plugged in again is noticed while a virtual output is open', async (t) => {
  const system = fakeMidi(['Pedal'])
  const running = run(
    `
    await openMidiOut(undefined, queue)
    openMidiIn('pedal', (...message) => console.log(message.join()), console.log)
    console.log('listening')
    await nextLine()
    process.exit()`,
    system.env,
  )
  await until(() => running.said.includes('listening'))
  system.setPorts([])
  await until(() => running.said.includes('has gone'))
  system.setPorts(['Pedal'])
  await until(() => running.said.includes('is back'))
  system.receive([0xb0, 64, 127])
  await until(() => running.said.includes('176,64,127'))
  running.goOn()
  t.equal(await running.ended, 0)
})

t.test('a port that cannot be had says what to do', async (t) => {
  const running = run(
    `
    const say = (error) => console.log(error.name, error.message)
    await openMidiOut('Busy', queue).catch(say)
    await openMidiOut('Piano', queue).catch(say)
    Object.defineProperty(process, 'platform', { value: 'win32' })
    await openMidiOut(undefined, queue).catch(say)`,
    fakeMidi(['Busy synth']).env,
  )
  t.equal(await running.ended, 0)
  t.match(running.said.trim().split('\n'), [
    /^UserError cannot open.*close any program/,
    /^UserError no MIDI output.*"Busy synth"/,
    /^UserError Windows.*loopMIDI/,
  ])
})

t.test(
  'with no MIDI system, the lists are empty and one line says why',
  { skip: process.platform !== 'linux' || existsSync('/dev/snd/seq') },
  async (t) => {
    const running = run('console.log(JSON.stringify(listMidiPorts()))')
    await running.ended
    t.match(JSON.parse(running.said), { inputs: [], outputs: [], problem: /modprobe snd-seq/ })
  },
)
