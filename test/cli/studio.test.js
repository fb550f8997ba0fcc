import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { readAudio } from '#src/node/audio-files/read.js'
import { writeWav } from '#src/node/audio-files/wav-writer.js'
import { scatsynth, scratchFolder } from '#test/cli.js'
import { centsFrom, peakOf } from '#test/listen.js'
import { soundOf, sung, under } from '#test/takes.js'

const cwd = scratchFolder(), random = new Random()
const run = (line) => scatsynth(line.split(' '), { cwd })
const read = (name) => readAudio(join(cwd, name))
const ah = sung(150, 'a').samples
await writeWav(join(cwd, 'ah.wav'), [ah, ah.map((sample) => sample / 2)], 22050)
await writeWav(join(cwd, 'ee.wav'), [sung(216, 'i', { sampleRateHz: 32000, seconds: 0.4 }).samples], 32000)
await writeWav(join(cwd, 'silence.wav'), [new Float32Array(8000)], 16000)
await writeWav(join(cwd, 'hiss.wav'), [Float32Array.from({ length: 8000 }, () => 0.1 * random.nextSigned())], 16000)

t.test('blend at 0 writes the backing back, and draws a picture', async (t) => {
  t.match(
    run('blend ah.wav --lead ee.wav --amount 0 -o blend.wav --plot blend.png'),
    { status: 0, stdout: /^$/, stderr: /^$/ },
  )
  t.same(await read('blend.wav'), await read('ah.wav'))
  t.equal(readFileSync(join(cwd, 'blend.png')).toString('latin1', 1, 4), 'PNG')
})

t.test('morph in steps plays each in turn, at the higher rate and with the more channels', async (t) => {
  t.equal(run('morph ah.wav ee.wav --steps 3 --method flow -o steps.wav').status, 0)
  const steps = await read('steps.wav')
  t.same([steps.sampleRateHz, steps.channels.length, steps.channels[0].length], [32000, 2, 32000 * (1.2 + 1 + 0.8)])
  for (const [seconds, hz] of [[0.6, 150], [1.7, 180], [2.6, 216]]) {
    under(t, Math.abs(centsFrom(soundOf(steps, 1), seconds, hz)), 3, `cents from ${hz} Hz`)
  }
})

t.test('vowel holds a note by its name', async (t) => {
  t.equal(run('vowel ah.wav --to ee.wav --hold Eb3 --seconds 0.5 -o held.wav').status, 0)
  const held = await read('held.wav')
  t.equal(held.channels[0].length, 11025)
  under(t, Math.abs(centsFrom(soundOf(held), 0.25, 155.56)), 1, 'cents')
})

t.test('a result that would clip is written in floating point, with a warning', async (t) => {
  await writeWav(join(cwd, 'hot.wav'), [ah.map((sample) => 8 * sample)], 22050, 'float32')
  t.match(run('morph hot.wav hot.wav -o over.wav').stderr, /over\.wav peaks above full scale/)
  t.ok(peakOf((await read('over.wav')).channels[0]) > 1)
})

const REFUSALS = [
  ['morph ah.wav silence.wav --plot out.png', 1, /silence\.wav is silent/],
  ['blend ah.wav --lead hiss.wav', 1, /No pitch was found in hiss\.wav/],
  ['vowel hiss.wav --to ee.wav', 1, /No pitch was found in hiss\.wav/],
  ['morph ah.wav hiss.wav --align pitch', 1, /hiss\.wav/],
  ['morph ah.wav ee.wav --plot nowhere/out.png', 1, /nowhere/],
  ['morph ah.wav ee.wav --plot out.wav', 2, /--plot and -o/],
  ['morph ah.wav ee.wav --plot ee.wav', 2, /would replace the input/],
  ['morph ah.wav ee.wav --amount 1.5', 2, /0 to 1/],
  ['morph ah.wav ee.wav --sweep --amount 0.3', 2, /--sweep/],
  ['morph ah.wav ee.wav --steps 1', 2, /--steps.*2 to 32/],
  ['morph ah.wav ee.wav --corpus ah.wav', 2, /--method flow/],
  ['blend ah.wav --lead ee.wav --order 15', 2, /--order.*even/],
  ['vowel ah.wav --to ee.wav --hold H3', 2, /a note such as A3/],
]
for (const [line, status, message] of REFUSALS) {
  t.test(`${line} is refused in one line, and leaves nothing`, async (t) => {
    const before = readdirSync(cwd), result = run(`${line} -o out.wav`)
    t.match(result, { status, stderr: message })
    t.equal(result.stderr.trim().split('\n').length, 1)
    t.same(readdirSync(cwd), before)
  })
}
