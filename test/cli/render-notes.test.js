// `render` of MIDI files, and of a take with hindsight.
import { copyFileSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { render, renderMidi, transcribe } from '#src/index.js'
import { readMono } from '#src/node/audio-files/read.js'
import { writeWav } from '#src/node/audio-files/wav-writer.js'
import { scatsynth, scratchFolder } from '#test/cli.js'
import { changed, near, over, under } from '#test/hearing.js'
import { brightnessDb, rmsDb } from '#test/listen.js'
import { START_SECONDS, syllables, voiceOf } from '#test/midi.js'
import { centsOff, keyEvents, midiBytes, standsOutDb } from '#test/played.js'

const folder = scratchFolder(), output = join(folder, 'out.wav')
const saved = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name))
const duet = saved('duet.dat', midiBytes([[], keyEvents(0.2, 1, 67), keyEvents(0.2, 1, 60)]))
const chart = saved('chart.txt', '| C | Cm |\n')
const flat = voiceOf(syllables([59.55, 61.45, 63.6], { everySeconds: 0.6 }))
const take = join(folder, 'take.wav')
await writeWav(take, [flat.samples], flat.sampleRateHz)
const noteTime = (index) => START_SECONDS + 0.6 * index + 0.3

async function rendered(input, ...flags) {
  const { status, stderr } = scatsynth(['render', input, '-o', output, ...flags])
  if (status !== 0) throw new Error(stderr)
  return readMono(output)
}

t.test('a MIDI file is known by its content, and a track, a rate and a transposition can be chosen', async (t) => {
  const both = await rendered(duet)
  t.equal(both.sampleRateHz, 48000)
  over(t, Math.min(standsOutDb(both, 0.4, 67), standsOutDb(both, 0.4, 60)), 20, 'dB')
  const second = await rendered(duet, '--track', 2, '--rate', 22050, '--transpose', 2)
  t.equal(second.sampleRateHz, 22050)
  under(t, centsOff(second, 0.5, 62), 5, 'cents')
})

t.test('a section is in stereo, and follows a chart', async (t) => {
  const held = saved('held.mid', midiBytes([keyEvents(0, 2, 67)]))
  const sound = await rendered(held, '--harmony', '-3', '--section', 'tenor-sax', '--changes', chart, '--bpm', 240)
  t.equal(readFileSync(output).readUInt16LE(readFileSync(output).indexOf('fmt ') + 10), 2)
  over(t, standsOutDb(sound, 0.4, 64), 15, 'dB')
  under(t, standsOutDb(sound, 1.3, 64), -15, 'dB')
})

t.test('a take goes to MIDI and back to sound', async (t) => {
  const sound = await renderMidi(await transcribe(flat))
  under(t, Math.max(...[59.55, 61.45, 63.6].map((key, i) => centsOff(sound, noteTime(i), key))), 12, 'cents')
})

t.test('at inflection 0 the keys are those of `midi`, and --follow takes out the tuning', async (t) => {
  for (const [flags, keys] of [[[], [60, 61, 64]], [['--follow', 'tuning'], [60, 62, 64]]]) {
    const sound = await rendered(take, '--inflection', 0, ...flags)
    under(t, Math.max(...keys.map((key, i) => centsOff(sound, noteTime(i), key))), 6, 'cents')
  }
})

t.test('a take is as loud from its notes as from its voice', async (t) => {
  const [notes, voice] = [await render(flat, { inflection: 0.99 }), await render(flat)]
  near(t, rmsDb(notes, 0.45, 0.7), rmsDb(voice, 0.45, 0.7), 1, 'dB')
})

t.test('what cannot be heard, or is out of range, is pointed out', async (t) => {
  for (const [flags, said] of [
    [['--morph-to', 'flute'], /--morph is 0/],
    [['--key', 'F#'], /played as written/],
    [['-i', 'flute', '--transpose', -24], /beyond the flute's range .*--octave 2/],
    [['--key', 'C', '--harmony', 3], /^$/],
  ]) t.match(scatsynth(['render', duet, '-o', output, ...flags]).stderr, said)
  await t.rejects(renderMidi(duet), { name: 'UserError', message: /Uint8Array/ })
})

t.test('a fitted octave keeps the notes in range', async (t) => {
  const scale = midiBytes([[60, 64, 65, 67, 69, 71, 72].flatMap((key, i) => keyEvents(2 * i, 2 * i + 1.8, key))])
  under(t, centsOff(await renderMidi(scale, { instrument: 'bass', octave: 'auto' }), 0.4, 36), 10, 'cents')
})

t.test("a chart takes a MIDI file's meter, and begins after its pickup", async (t) => {
  const meter = (beat, numerator) =>
    [beat, { type: 'timeSignature', numerator, denominator: 4, metronome: 24, thirtyseconds: 8 }]
  const keys = [...keyEvents(2, 2.9, 67), ...keyEvents(3, 4, 67)]
  const waltz = saved('waltz.mid', midiBytes([[meter(0, 1), meter(1, 3), ...keys]]))
  const sound = await rendered(waltz, '--harmony', -3, '--changes', saved('waltz.txt', '| C / Cm |'))
  over(t, standsOutDb(sound, 2.5, 64) - standsOutDb(sound, 2.5, 63), 15, 'E under C, dB')
  over(t, standsOutDb(sound, 3.5, 63) - standsOutDb(sound, 3.5, 64), 15, 'Eb under Cm, dB')
})

t.test("a folder's MIDI files are played only if it has no recordings", async (t) => {
  const [takes, results] = [scratchFolder(), scratchFolder()]
  const outputs = () => [scatsynth(['render', takes, '-o', results]).status, ...readdirSync(results)]
  for (const name of ['a.mid', 'b.mid']) copyFileSync(duet, join(takes, name))
  t.same(outputs(), [0, 'a.wav', 'b.wav'])
  for (const name of readdirSync(results)) rmSync(join(results, name))
  copyFileSync(take, join(takes, 'a.wav'))
  t.same(outputs(), [0, 'a.wav'])
})

t.test("a take's gain does not matter, and its octave can be fitted", async (t) => {
  for (const inflection of [0, 1]) {
    const at = (gain) => render(changed(flat, (x) => gain * x), { inflection })
    const [loud, quiet] = [await at(1), await at(1 / 16)]
    near(t, rmsDb(quiet, 0.4, 0.7), rmsDb(loud, 0.4, 0.7), 0.5, 'dB')
    over(t, rmsDb(quiet, 0.4, 0.7), -30, 'dB')
    const hz = keyToHz(inflection ? 59.55 : 60)
    near(t, brightnessDb(quiet, 0.5, 0.6, hz), brightnessDb(loud, 0.5, 0.6, hz), 1, 'brightness, dB')
  }
  const fitted = await render(flat, { instrument: 'bass', octave: 'auto', inflection: 0 })
  under(t, centsOff(fitted, noteTime(0), 36), 10, 'cents')
})

t.test('mistakes get one line and leave no file', async (t) => {
  const never = join(folder, 'never.wav')
  for (const [args, status, named] of [
    [[duet, '--track', 3], 1, /no track 3.* 1 \(Channel 1\), 2/],
    [[saved('empty.mid', midiBytes([[]]))], 1, /empty\.mid has no notes/],
    [[saved('cut.mid', readFileSync(duet).subarray(0, 40))], 1, /cut\.mid .* cut short/],
    [[chart], 1, /not audio .*, or a MIDI file or a project/],
    [[take, '--track', 1], 1, /--track/],
    [[take, '--changes', chart, '--bpm', 'auto'], 1, /no steady pulse/],
    [[take, '--harmony', '-3,x'], 2, /"x" is no interval/],
    [[take, '--section', 'trombone,kazoo'], 1, /kazoo/],
    [[take, '--morph-to', 'kazoo'], 1, /kazoo/],
    [[take, '--changes', saved('long.txt', '| C '.repeat(200_000))], 1, /too large to be a chart/],
    [[take, '--changes', saved('ansi.txt', Buffer.from('| C°7 | Hø |', 'latin1'))], 1, /bar 2: "Hø"/],
    [[take, '--changes', saved('bad.txt', '| C |\n| H7 |')], 1, /line 2, bar 2.*H7/],
  ]) {
    const result = scatsynth(['render', ...args, '-o', never])
    t.equal(result.status, status)
    t.match(result.stderr, named)
    t.match(result.stderr, /^scatsynth: [^\n]+\n$/)
  }
  t.notOk(existsSync(never))
})
