import { existsSync, readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import t from 'tap'
import { writeWav } from '#src/node/audio-files/wav-writer.js'
import { sing } from '#src/voice/demo/singer.js'
import { scatsynth, scratchFolder } from '#test/cli.js'
import { hear, note } from '#test/hearing.js'

const folder = scratchFolder(),
  at = (name) => join(folder, name)
const take = sing([note(0.3, 1.5, 147, { consonant: 'ts', breathiness: 0.5 }), note(2, 1.5, 330, { roughness: 0.5 })], {
  sampleRateHz: 16000,
  noiseDb: -70,
})
for (const name of ['one.wav', 'two.wav']) await writeWav(at(name), [take.samples], take.sampleRateHz, 'float32')

const FIELDS = {
  time: 'timeSeconds',
  known_at: 'knownAtSeconds',
  pitch_hz: 'pitchHz',
  energy_db: 'energyDb',
  f1_hz: 'f1Hz',
  f2_hz: 'f2Hz',
  attack_unvoiceness: 'attackUnvoiceness',
  breathiness: 'breathiness',
  roughness: 'roughness',
  excitation_gain_db: 'excitationGainDb',
  excitation_slope: 'excitationSlope',
  excitation_depth_db: 'excitationDepthDb',
  onset: 'onset',
}

t.test('each row is a frame, rounded, and the picture is a PNG', async (t) => {
  t.match(scatsynth(['analyze', at('one.wav'), '-o', at('one.csv'), '--plot', at('one.png')]), {
    status: 0,
    stdout: /^$/,
    stderr: /^$/,
  })
  const [header, ...rows] = readFileSync(at('one.csv'), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','))
  const frames = hear(take)
  t.same(header, Object.keys(FIELDS))
  t.equal(rows.length, frames.length)
  const isRounded = (cell, value) =>
    /^-?\d+(\.\d+)?$/.test(cell) && Math.abs(cell - value) <= 0.5001 * 10 ** -(cell.split('.')[1]?.length ?? 0)
  t.same(
    rows.filter((row, i) => !header.every((name, column) => isRounded(row[column], frames[i][FIELDS[name]]))),
    [],
  )
  t.ok(decode(readFileSync(at('one.png'))).height > 600)
})

t.test('it reads and writes pipes, and says when the gate lets nothing by', async (t) => {
  const { status, stdout, stderr } = scatsynth(['analyze', '-', '-o', '-', '--gate', '-5'], {
    input: readFileSync(at('one.wav')),
  })
  t.equal(status, 0)
  t.same(
    [
      ...new Set(
        stdout
          .trimEnd()
          .split('\n')
          .map((line) => line.split(',')[2]),
      ),
    ],
    ['pitch_hz', '0.00'],
  )
  t.match(stderr, /no singing was found.*--gate/)
})

t.test('several inputs go to a folder, past a bad one', async (t) => {
  const { status, stderr } = scatsynth(['analyze', at('one.wav'), at('missing.wav'), at('two.wav'), '-o', at('tables')])
  t.equal(status, 1)
  t.match(stderr, /missing\.wav/)
  t.same(readdirSync(at('tables')).sort(), ['one.csv', 'two.csv'])
})

t.test('a wrong option or a picture that cannot be written leaves no table', async (t) => {
  t.match(scatsynth(['analyze', at('one.wav'), '-o', at('no.csv'), '--sensitivity', '3']), {
    status: 2,
    stderr: /--sensitivity.*0 to 1/,
  })
  t.equal(scatsynth(['analyze', at('one.wav'), '-o', at('no.csv'), '--plot', at('nowhere/no.png')]).status, 1)
  t.notOk(existsSync(at('no.csv')))
})
