import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { writeWav } from '#src/node/audio-files/wav-writer.js'
import { sing } from '#src/voice/demo/singer.js'
import { ROOT, childEnv, scratchFolder } from '#test/cli.js'
import { note } from '#test/hearing.js'
import { scorePitch } from '#tools/eval/pitch.js'

const evaluate = (folder) =>
  spawnSync(process.execPath, [join(ROOT, 'dist/tools/eval/main.js'), folder], { encoding: 'utf8', env: childEnv() })

t.test('each kind of mistake counts where it should', async (t) => {
  const track = { startSeconds: 0, stepSeconds: 1, pitchesHz: [200, 204, 400, 230, 0, 0, 0, 0, 0, 300] }
  const labels = [200, 200, 200, 200, 200, 0, 0, 0, 0, 0].map((hz, seconds) => [seconds, hz])
  t.same(scorePitch(track, labels), [0.4, 0.6, 0.2, 0.8, 0.2])
})

t.test('a folder is scored, and bad or missing labels are named', async (t) => {
  const folder = scratchFolder(),
    take = sing([note(0.2, 0.5, 220)], { sampleRateHz: 16000, noiseDb: -70 })
  await writeWav(join(folder, 'take.wav'), [take.samples], take.sampleRateHz)
  t.match(evaluate(folder), { status: 1, stderr: /no labelled singing.*take\.f0\.csv/ })
  writeFileSync(join(folder, 'take.f0.csv'), 'time,hz\r\n0.1,0\r\n0.3,220\r\n0.4,220\r\n0.5,440\r\n')
  t.match(evaluate(folder), { status: 0, stdout: /mean of 1 +0\.667 +0\.750 +0\.333/ })
  writeFileSync(join(folder, 'take.f0.csv'), 'time,hz\n0.1,0\n0.2,A3\n')
  t.match(evaluate(folder), { status: 1, stderr: /Line 3 of .*take\.f0\.csv/ })
})
