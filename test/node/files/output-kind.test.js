import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { writeWav } from '#src/node/audio-files/wav-writer.js'
import { sing } from '#src/voice/demo/singer.js'
import { scatsynth, scratchFolder } from '#test/cli.js'

const cwd = scratchFolder()
const voice = sing([{ startSeconds: 0.1, endSeconds: 0.5, pitchHz: 220 }], { sampleRateHz: 16000 })
await writeWav(join(cwd, 'take.wav'), [voice.samples], voice.sampleRateHz)
const OTHERS = ['memo.M4A', 'memo.wav', 'other.wav', 'horn.db', 'lyrics.txt', 'notes']
for (const name of OTHERS) writeFileSync(join(cwd, name), 'precious')
const run = (line) => scatsynth(line.split(' '), { cwd })

t.test('no command writes over a file of another kind, or under its extension', async (t) => {
  const before = readdirSync(cwd)
  for (const [line, message] of [
    ['midi take.wav -o memo.M4A', /memo\.M4A.*output is MIDI.*memo\.mid/],
    ['midi take.wav -o new.mid --plot other.wav', /other\.wav.*output is PNG/],
    ['analyze take.wav -o lyrics.txt', /lyrics\.txt exists and is not CSV/],
    ['render take.wav -o horn.db', /horn\.db.*output is WAV/],
    ['render take.wav -o new.mp3', /new\.mp3.*new\.wav/],
    ['render memo.M4A -o .', /would replace memo\.wav, beside it/],
    ['db audition trumpet -o notes', /notes exists and is not WAV/],
    ['morph take.wav take.wav -o memo.M4A', /memo\.M4A/],
    ['blend take.wav --lead take.wav -o new.wav --plot other.wav', /other\.wav/],
  ]) {
    const { status, stderr } = run(line)
    t.same([status, stderr.trimEnd().split('\n').length], [2, 1], line)
    t.match(stderr, message)
  }
  t.same(readdirSync(cwd), before)
  t.same(
    OTHERS.map((name) => readFileSync(join(cwd, name), 'utf8')),
    OTHERS.map(() => 'precious'),
  )
})

t.test("a command's own output is replaced, under any name that does not mislead", async (t) => {
  for (const line of [
    'midi take.wav -o v1.2',
    'analyze take.wav -o rows.txt --plot picture',
    'render take.wav -o horn',
  ]) {
    t.same([run(line).status, run(line).status], [0, 0], line)
  }
})
