import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseMidi } from 'midi-file'
import * as library from 'scatsynth'
import t from 'tap'
import { sing } from '#src/voice/demo/singer.js'
import { ROOT, childEnv, scratchFolder } from '#test/cli.js'
import { centsFrom } from '#test/listen.js'

const voice = sing([{ startSeconds: 0.2, endSeconds: 1.4, pitchHz: 220 }], { noiseDb: -80 })

t.test('the library is this and no more', async (t) => {
  t.same(Object.keys(library).sort(), [
    'UserError',
    'createProcessor',
    'readSound',
    'render',
    'renderMidi',
    'transcribe',
    'writeSound',
  ])
})

t.test("the README's example runs", async (t) => {
  const folder = scratchFolder(),
    [, example] = /```js\n([^]*?)```/.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(ROOT, join(folder, 'node_modules', 'scatsynth'), 'junction')
  writeFileSync(join(folder, 'example.mjs'), example)
  await library.writeSound(join(folder, 'take.wav'), voice)
  execFileSync(process.execPath, ['example.mjs'], { cwd: folder, env: childEnv() })
  t.ok(Math.abs(centsFrom(await library.readSound(join(folder, 'bass.wav')), 0.8, 110, 30)) < 4)
  const notes = parseMidi(readFileSync(join(folder, 'take.mid')))
    .tracks.flat()
    .filter(({ type }) => type === 'noteOn')
  t.same(
    notes.map(({ noteNumber }) => noteNumber),
    [57],
  )
})

t.test('a processor takes changes in order, and a failed one changes nothing', async (t) => {
  const processor = await library.createProcessor(48000),
    samples = new Float32Array(voice.samples.length)
  const changes = [{ instrument: 'bass', octave: 0 }, { instrument: 'kazoo', volumeDb: -60 }, { octave: -2 }]
  const results = await Promise.allSettled(changes.map(processor.change))
  t.same(
    results.map(({ status }) => status),
    ['fulfilled', 'rejected', 'fulfilled'],
  )
  processor.process(voice.samples, samples)
  t.ok(Math.abs(centsFrom({ samples, sampleRateHz: 48000 }, 0.8, 55, 16)) < 4)
  t.ok(samples.some((x) => x > 0.05))
})

t.test('mistakes are named', async (t) => {
  await t.rejects(library.render(voice, { octve: 1 }), { name: 'UserError', message: /"options\.octve".*"octave"/ })
  await t.rejects(library.transcribe({ ...voice, sampleRateHz: 0 }), /sampleRateHz is 0/)
  const processor = await library.createProcessor(48000, { key: undefined })
  t.throws(() => processor.process(new Float32Array(2), new Float32Array(3)), /equal length/)
})

t.test('a processor takes plain arrays too', async (t) => {
  const typed = Float32Array.from({ length: 9600 }, (_, n) => 0.3 * Math.sin(n / 30))
  const plain = Array.from(typed)
  for (const samples of [typed, plain]) (await library.createProcessor(48000)).process(samples, samples)
  t.ok(plain.some((sample) => Math.abs(sample) > 0.01))
  t.ok(plain.every((sample, n) => sample === typed[n]))
})
