import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, openSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { Progress } from '#src/cli/progress.js'
import { encodeWav } from '#src/node/audio-files/wav-writer.js'
import { sing } from '#src/voice/demo/singer.js'
import { BIN, ROOT, childEnv, needs, scatsynth, scratchFolder } from '#test/cli.js'

const IN_TERMINAL = process.platform === 'linux' ? needs('script') : { skip: "needs util-linux's script" }
const cwd = scratchFolder()
const takeOf = (pitchHz) =>
  encodeWav([sing([{ startSeconds: 0.2, endSeconds: 0.6, pitchHz }], { seconds: 4 }).samples], 48000)
mkdirSync(join(cwd, 'other'))
for (const [name, bytes] of Object.entries({
  'a.wav': takeOf(220), 'b.wav': takeOf(330), 'other/A.flac': takeOf(220), 'bad.wav': 'text',
})) {
  writeFileSync(join(cwd, name), bytes)
}
const run = (line, options) => scatsynth(line.split(' '), { cwd, ...options })

t.test('several inputs go to a folder, past a bad one, each as it would alone or through a pipe', async (t) => {
  const { status, stderr } = run('render a.wav b*.wav -o out/deep')
  t.equal(status, 1)
  t.match(stderr, /^scatsynth: bad\.wav is not audio/m)
  t.match(stderr, /1 of 3 files/)
  t.same(readdirSync(join(cwd, 'out/deep')), ['a.wav', 'b.wav'])
  const { stdout } = run('render - -o -', { input: readFileSync(join(cwd, 'b.wav')), encoding: 'buffer' })
  const audio = (bytes) => bytes.subarray(bytes.indexOf('data') + 8)
  t.ok(audio(stdout).some((byte) => byte !== 0))
  t.ok(audio(stdout).equals(audio(readFileSync(join(cwd, 'out/deep/b.wav')))))
})

t.test('one output may lie in the folder that is made for the other', async (t) => {
  t.equal(run('analyze a.wav -o first/a.csv --plot first/').status, 0)
  t.equal(run('midi a.wav -o second/ --plot second/roll.png').status, 0)
  t.same(['first', 'second'].map((name) => readdirSync(join(cwd, name))), [['a.csv', 'a.png'], ['a.mid', 'roll.png']])
})

t.test('whatever would lose a file is refused before any work', async (t) => {
  const before = readdirSync(cwd)
  for (const [line, message] of [
    ['midi a.wav other/A.flac -o new', /would both be written/],
    ['render a.wav b.wav -o .', /would replace the input a\.wav/],
    ['midi a.wav -o x.mid --plot a.wav', /would replace the input/],
    ['midi a.wav -o x.mid --plot x.mid', /both name/],
    ['midi a.wav b.wav -o x.mid', /names a folder/],
    ['midi a.wav b.wav -o -', /names a folder/],
    ['midi a.wav - -o new', /Standard input/],
    ['render a.wav -o -i bass', /-o is followed by -i\./],
    ['midi a.wav -o x.mid --plot --find-key', /--plot is followed by --find-key/],
    ['morph a.wav b.wav -o --sweep', /-o is followed by --sweep/],
    ['db build a.wav -o --verbose', /-o is followed by --verbose/],
    ['db audition bass -o ', /-o is empty/],
  ]) t.match(run(line), { status: 2, stderr: message }, line)
  const redirected = run('render - -o a.wav', { stdio: [openSync(join(cwd, 'a.wav')), 'pipe', 'pipe'] })
  t.match(redirected, { status: 2, stderr: /would replace the input/ })
  const appended = run('render a.wav -o -', { stdio: ['ignore', openSync(join(cwd, 'a.wav'), 'a'), 'pipe'] })
  t.match(appended, { status: 2, stderr: /standard output would replace the input a\.wav/ })
  t.same(readdirSync(cwd), before)
})

t.test('an output that cannot be written is named before any input is read, and nothing is left', async (t) => {
  const before = readdirSync(cwd)
  for (const line of [
    'midi bad.wav -o gone/x.mid --plot x.png',
    'analyze bad.wav -o x.csv --plot gone/x.png',
    'morph bad.wav bad.wav -o gone/x.wav',
  ]) t.match(run(line), { status: 1, stderr: /^scatsynth: Cannot write gone.x\.\w+: its folder does not exist/ }, line)
  t.same(readdirSync(cwd), before)
})

t.test('a lone folder stands for the recordings in it', async (t) => {
  for (const name of ['notes.txt', '._A.flac']) writeFileSync(join(cwd, 'other', name), 'text')
  t.match(run('analyze other -o scanned'), { status: 0, stderr: /^$/ })
  t.same(readdirSync(join(cwd, 'scanned')), ['A.csv'])
  t.match(run('analyze scanned -o again'), { status: 1, stderr: /folder scanned holds no recordings/ })
})

t.test('--input-channel takes the voice from beside the band', async (t) => {
  const [band, voice] = [150, 330]
    .map((pitchHz) => sing([{ startSeconds: 0.1, endSeconds: 0.6, pitchHz }], { seconds: 0.7 }))
  writeFileSync(join(cwd, 'sides.wav'), encodeWav([band.samples, voice.samples], 48000))
  writeFileSync(join(cwd, 'voice.wav'), encodeWav([voice.samples], 48000))
  for (const line of ['analyze IN -o -', 'blend IN --lead voice.wav -o -']) {
    const [chosen, alone, mixed] = ['sides.wav --input-channel 2', 'voice.wav', 'sides.wav']
      .map((input) => run(line.replace('IN', input), { encoding: 'buffer' }).stdout)
    t.ok(chosen.length > 1000 && chosen.equals(alone) && !chosen.equals(mixed), line)
    t.match(run(line.replace('IN', 'sides.wav --input-channel 3')), { status: 1, stderr: /sides.wav has no channel 3/ })
    t.match(run(line.replace('IN', 'voice.wav --input-channel 2')), { status: 1, stderr: /It is mono/ })
  }
})

t.test('a reader that leaves early is no failure, and the picture is still drawn', async (t) => {
  for (const line of ['analyze a.wav -o -', 'render a.wav -o -', 'analyze a.wav -o - --plot left.png']) {
    const child = spawn(process.execPath, [BIN, ...line.split(' ')], { cwd, env: childEnv() })
    child.stdout.destroy()
    t.same(await Promise.all([child.stderr.toArray(), once(child, 'exit')]), [[], [0, null]], line)
  }
  t.ok(readFileSync(join(cwd, 'left.png')).length > 1000)
})

t.test('a folder that cannot be made is refused at once', { skip: process.platform !== 'linux' }, async (t) => {
  t.match(run('analyze a.wav -o /proc/x/y/'), { status: 1, stderr: /folder \/proc\/x\/y\/: no folder can be made/ })
})

t.test('a MIDI file that cannot be written leaves no picture', async (t) => {
  const folder = scratchFolder()
  mkdirSync(join(folder, 'a.mid'))
  t.equal(scatsynth(['midi', 'a.wav', '-o', folder, '--plot', folder], { cwd }).status, 1)
  t.same(readdirSync(folder), ['a.mid'])
})

t.test('standard output that is sent to a file gets the lengths in its header', async (t) => {
  const written = (flags) => {
    const path = join(scratchFolder(), 'out.wav')
    run('render b.wav -o - --format int16', { stdio: ['ignore', openSync(path, flags), 'ignore'] })
    const bytes = readFileSync(path), at = bytes.indexOf('data')
    return { claimed: bytes.readUInt32LE(at + 4), held: bytes.length - at - 8 }
  }
  t.same(written('w'), { claimed: 2 * 4 * 48000, held: 2 * 4 * 48000 })
  t.equal(written('a').held, 2 * 4 * 48000, 'after >> the header is not added as sound')
})

t.test('no command sends a sound to a terminal, or waits for one from it', IN_TERMINAL, async (t) => {
  for (const [line, message] of [
    ['render a.wav -o -', /A terminal cannot show/],
    ['morph a.wav b.wav -o -', /A terminal cannot show/],
    ['db audition bass -o -', /A terminal cannot show/],
    ['blend - --lead a.wav -o x.wav', /Nothing is piped/],
    ['play --input - --output none', /Nothing is piped/],
  ]) {
    const words = ['-qec', `"${process.execPath}" "${BIN}" ${line}`, '/dev/null']
    const result = spawnSync('script', words, { cwd, env: childEnv(), encoding: 'utf8' })
    t.match(result, { status: 2, stdout: message }, line)
  }
})

t.test('Ctrl-C in the middle of a render leaves nothing', async (t) => {
  const folder = scratchFolder()
  const args = [BIN, 'render', '-', '--as-live', '-o', join(folder, 'out.wav')]
  const child = spawn(process.execPath, args, { env: childEnv() })
  child.stdin.on('error', () => undefined).write(takeOf(220).subarray(0, 300_000))
  while (readdirSync(folder).length === 0 && child.exitCode === null) await sleep(20)
  child.kill('SIGINT')
  t.same([(await once(child, 'exit'))[1], readdirSync(folder)], ['SIGINT', []])
})

t.test('a second core helps, and its crash loses one file', { skip: availableParallelism() < 2 }, async (t) => {
  // The first file waits until another process has taken the second.
  writeFileSync(join(cwd, 'command.mjs'), `import { existsSync, writeFileSync } from 'node:fs'
    import { setTimeout as sleep } from 'node:timers/promises'
    import { runBatch } from ${JSON.stringify(join(ROOT, 'dist/src/cli/batch.js'))}
    await runBatch({ inputs: ['a.wav', 'b.wav'], output: 'shared', extension: '.txt' }, async ({ input, output }) => {
      while (input === 'a.wav' && !existsSync('taken')) await sleep(20)
      writeFileSync(input === 'a.wav' ? output : 'taken', '')
      if (input === 'b.wav') process.exit(9)
    }).catch((error) => console.error(error.message))`)
  const child = spawn(process.execPath, ['command.mjs'], { cwd, env: childEnv() })
  t.match((await child.stderr.toArray()).join(''), /b\.wav: .*stopped\n1 of 2 files/)
  t.same(readdirSync(join(cwd, 'shared')), ['a.txt'])
})

t.test('the bar is drawn only on a terminal, as one line that fits', async (t) => {
  const drawn = [[], []]
  const bars = drawn.map(
    (lines, index) => new Progress(
      'ta\nke'.repeat(20), { isTTY: index === 1, columns: 60, write: (text) => lines.push(text) },
    ),
  )
  await sleep(350)
  for (const bar of bars) bar.update(0.5)
  t.same(drawn[0], [])
  t.match(drawn[1], [/█{12}░{12} {2}50% .* left {2}ta ke/])
  t.ok(drawn[1][0].length < 60 + 16 && !drawn[1][0].includes('\n'))
})
