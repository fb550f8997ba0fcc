import { spawn } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { decodeMono } from '#src/formats/audio/recording.js'
import { readMono } from '#src/node/audio-files/read.js'
import { writeWav } from '#src/node/audio-files/wav-writer.js'
import { sing } from '#src/voice/demo/singer.js'
import { BIN, childEnv, scatsynth, scratchFolder } from '#test/cli.js'
import { centsFrom, isSameSound, rmsDb } from '#test/listen.js'

const folder = scratchFolder(),
  input = join(folder, 'voice.wav'),
  output = join(folder, 'out.wav')
const voice = sing([{ startSeconds: 0.3, endSeconds: 1.2, pitchHz: 112 }], { sampleRateHz: 22050, noiseDb: -80 })
await writeWav(input, [voice.samples], voice.sampleRateHz)

async function rendered(...flags) {
  const { status, stderr } = scatsynth(['render', input, '-o', output, ...flags])
  if (status !== 0) throw new Error(stderr)
  return { ...(await readMono(output)), stderr }
}

t.test('the output has the rate and length of the input, and as live is later', async (t) => {
  const lined = await rendered('--octave', 1),
    live = await rendered('--octave', 1, '--as-live')
  t.same(
    [lined.sampleRateHz, lined.samples.length, live.samples.length],
    [22050, voice.samples.length, voice.samples.length],
  )
  t.ok(Math.abs(centsFrom(lined, 0.8, 224, 40)) < 4)
  t.equal(lined.stderr, '')
  const delay = live.samples.findIndex(Boolean) - lined.samples.findIndex(Boolean)
  t.ok(delay > 0.003 * 22050 && delay < 0.016 * 22050)
  t.ok(Math.abs(centsFrom(live, 0.8, 224, 40)) < 4)
})

t.test('from pipe to pipe the sound comes before the input has ended, and is lined up with it', async (t) => {
  const child = spawn(process.execPath, [BIN, 'render', '-', '-o', '-', '--octave', '1'], { env: childEnv() })
  const [bytes, chunks] = [readFileSync(input), []]
  // A recorder cannot know the lengths.
  for (const at of [4, bytes.indexOf('data') + 4]) bytes.writeUInt32LE(2 ** 31, at)
  child.stdin.write(bytes.subarray(0, -3000))
  for await (const chunk of child.stdout) {
    chunks.push(chunk)
    if (Buffer.concat(chunks).length > bytes.length / 3 && child.stdin.writable) child.stdin.end(bytes.subarray(-3000))
  }
  const [piped, filed] = [await decodeMono(Buffer.concat(chunks), 'pipe'), await rendered('--octave', 1)]
  t.equal(piped.samples.length, voice.samples.length)
  t.ok(Math.abs(centsFrom(piped, 0.8, 224, 40)) < 4)
  t.ok(Math.abs(piped.samples.findIndex(Boolean) - filed.samples.findIndex(Boolean)) < 0.003 * 22050)
})

t.test('singing out of range still plays, and the octave that fits is named', async (t) => {
  const low = await rendered()
  t.ok(rmsDb(low, 0.5, 1) > -35)
  t.match(low.stderr, /trumpet's range .* --octave 1 would fit/)
})

t.test('a result that is silent is said to be', async (t) => {
  const shut = await rendered('--gate', 0)
  t.ok(shut.samples.every((sample) => sample === 0))
  t.match(shut.stderr, /^scatsynth: warning: the result is silent.*--gate/)
})

t.test('flags override a preset, and can turn its settings off', async (t) => {
  const preset = join(folder, 'mine.json')
  writeFileSync(preset, JSON.stringify({ formatVersion: 1, settings: { instrument: 'bass', key: 'C', frets: true } }))
  t.ok(Math.abs(centsFrom(await rendered('--preset', preset), 0.8, 55, 16)) < 4)
  t.ok(
    Math.abs(centsFrom(await rendered('--preset', preset, '--key', 'off', '--no-frets', '--octave', 0), 0.8, 112, 30)) <
      4,
  )
})

t.test('names and choices are known in any case', async (t) => {
  const usual = await rendered('--preset', 'funk-bass', '-i', 'upright-bass', '--scale', 'minor', '--gate', 'auto')
  const capital = await rendered('--preset', 'Funk-Bass', '-i', 'Upright-Bass', '--scale', 'Minor', '--gate', 'AUTO')
  t.ok(isSameSound(usual.samples, capital.samples))
})

t.test('mistakes get one line and leave no file', async (t) => {
  const never = join(folder, 'never.wav'),
    before = readFileSync(input)
  for (const [flags, status, named] of [
    [['--octave', '1.5'], 2, /--octave.*whole number from -4 to 4/],
    [['--morph', ''], 2, /--morph.*0 to 1/],
    [['--scale', 'sad'], 2, /--scale.*dorian/],
    [['--chord', 'H7'], 2, /--chord.*H7/],
    [['--key', 'H'], 2, /Give a key such as/],
    [['--ocatve', '1'], 2, /--octave/],
    [['-i', 'kazoo'], 1, /kazoo/],
    [['--preset', 'none.json'], 1, /none\.json/],
    [['-o', input], 2, /replace the input/],
  ]) {
    const result = scatsynth(['render', input, '-o', never, ...flags])
    t.equal(result.status, status)
    t.match(result.stderr, named)
    t.match(result.stderr, /^scatsynth: [^\n]+\n$/)
  }
  t.notOk(existsSync(never))
  t.ok(readFileSync(input).equals(before))
})
