import { spawnSync } from 'node:child_process'
import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { parseMidi } from 'midi-file'
import t from 'tap'
import { readMono } from '#src/node/audio-files/read.js'
import { DEMO_SCORE, secondsAt } from '#src/voice/demo/phrase.js'
import { ROOT, childEnv, scatsynth, scratchFolder } from '#test/cli.js'
import { rmsDb } from '#test/listen.js'

const FILES = ['bass.wav', 'demo.png', 'trumpet.wav', 'voice.mid', 'voice.wav']

t.test('the demo sounds every syllable on each instrument, and its MIDI file is the score', async (t) => {
  const cwd = scratchFolder()
  const path = (name) => join(cwd, 'scatsynth-demo', name)
  t.equal(scatsynth(['demo'], { cwd }).status, 0)
  t.same(readdirSync(path('')), FILES)
  for (const name of FILES.filter((name) => name.endsWith('.wav'))) {
    const sound = await readMono(path(name))
    t.ok(rmsDb(sound, 0, 0.4) < -70, `${name} starts quietly`)
    t.same(DEMO_SCORE.filter(({ at }) => !(rmsDb(sound, secondsAt(at), secondsAt(at) + 0.1) > -45)), [], name)
    t.ok(sound.samples.every((sample) => Math.abs(sample) < 0.999), `${name} does not clip`)
  }
  const noteOns = parseMidi(readFileSync(path('voice.mid'))).tracks.flat().filter(({ type }) => type === 'noteOn')
  t.same(noteOns.map(({ noteNumber }) => noteNumber), DEMO_SCORE.flatMap(({ keys }) => keys))
  t.equal(decode(readFileSync(path('demo.png'))).width, 1400)
})

t.test("the demo replaces an earlier demo, but not the user's own files", async (t) => {
  const folder = scratchFolder(), voice = join(folder, 'voice.wav')
  t.same([0, 1].map(() => scatsynth(['demo', '-o', folder]).status), [0, 0])
  writeFileSync(voice, 'my own take')
  t.match(scatsynth(['demo', '-o', folder]), { status: 1, stderr: /would replace .*voice\.wav/ })
  t.equal(readFileSync(voice, 'utf8'), 'my own take')
})

t.test('with no sound system, npm start runs the demo', { skip: process.platform !== 'linux' }, async (t) => {
  const cwd = scratchFolder()
  writeFileSync(join(cwd, 'libasound.so.2'), '')
  const env = childEnv({ LD_LIBRARY_PATH: cwd })
  const result = spawnSync(process.execPath, [join(ROOT, 'dist/tools/start.js')], { cwd, env, encoding: 'utf8' })
  t.match(result, { status: 0, stderr: /^No microphone/ })
  t.same(readdirSync(join(cwd, 'scatsynth-demo')), FILES)
})

t.test('a folder that cannot be made is named', async (t) => {
  t.match(
    scatsynth(['demo', '-o', join(ROOT, 'package.json')]), { status: 1, stderr: /package\.json: a file is in the way/ },
  )
})
