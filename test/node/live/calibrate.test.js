import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { readMono } from '#src/node/audio-files/read.js'
import { profileForPlay } from '#src/node/files/profiles.js'
import { OctaveAdviser } from '#src/stage/octave-adviser.js'
import { sing } from '#src/voice/demo/singer.js'
import { scatsynth, scratchFolder } from '#test/cli.js'
import { offlineStage } from '#test/offline-stage.js'
import { repeatedNote, saved, secondsInTune } from '#test/play.js'

const VERSION_1 = `{
  "formatVersion": 1, "noiseFloorDb": -70, "softDb": -35, "loudDb": -15, "lowestHz": 82, "highestHz": 165,
  "vowels": {
    "i": { "f1Hz": 280, "f2Hz": 2250 }, "a": { "f1Hz": 730, "f2Hz": 1100 }, "u": { "f1Hz": 300, "f2Hz": 870 }
  },
  "octaves": { "bass": 0 }
}`

function profileFile(text) {
  const path = join(scratchFolder(), 'singer.json')
  writeFileSync(path, text)
  return path
}

t.test('a low voice is profiled from a file, and play then takes the trumpet up an octave unasked', async (t) => {
  const env = { SCATSYNTH_HOME: scratchFolder() }
  const notes = [
    [98, -36],
    [131, -16],
    [165, -26],
  ].map(([pitchHz, levelDb], n) => ({ startSeconds: 1 + 1.5 * n, endSeconds: 2.2 + 1.5 * n, pitchHz, levelDb }))
  t.match(scatsynth(['calibrate', await saved(sing(notes, { noiseDb: -70 }))], { env }), {
    status: 0,
    stdout: /G2 to E3[^]*trumpet \+1/,
  })
  const { formatVersion, softDb, loudDb, octaves } = JSON.parse(
    readFileSync(join(env.SCATSYNTH_HOME, 'profiles', 'default.json'), 'utf8'),
  )
  t.same([formatVersion, octaves.trumpet, octaves.bass], [1, 1, -1])
  t.ok(Math.abs(softDb + 36) <= 2 && Math.abs(loudDb + 16) <= 2)

  const takes = scratchFolder()
  scatsynth(['play', '--input', await saved(repeatedNote(131, 1)), '--output', 'none', '--record', takes], { env })
  const played = await readMono(join(takes, 'take-001', 'instrument.wav'))
  t.ok(secondsInTune(played, 262) > 0.5 && secondsInTune(played, 131) < 0.2)
})

t.test('silence makes no profile', async (t) => {
  const path = join(scratchFolder(), 'made.json')
  const silence = await saved(sing([], { seconds: 2, noiseDb: -60 }))
  t.match(scatsynth(['calibrate', '--input', silence, '--profile', path]), {
    status: 1,
    stderr: /^scatsynth: .*voice\.wav: too little singing.*\n$/,
  })
  t.notOk(existsSync(path))
})

t.test(
  'a version 1 profile opens; its octaves win, its range decides the rest, and --octave wins over both',
  async (t) => {
    const profile = await profileForPlay(profileFile(`\ufeff${VERSION_1}`))
    const { sound } = (await offlineStage({ profile })).stage
    t.match(sound, { octave: 1, patch: { setup: { voice: { softDb: -35, loudDb: -15 } } } })
    await sound.change({ instrument: 'BASS' })
    t.same([sound.octave, sound.settings.instrument], [0, 'bass'])
    await sound.change({ octave: -2 })
    t.equal(sound.octave, -2)
  },
)

t.test('a profile is optional, and a faulty one names its fault', async (t) => {
  t.same([await profileForPlay(undefined), await profileForPlay('none')], [undefined, undefined])
  await t.rejects(profileForPlay(profileFile(VERSION_1.replace('softDb', 'softdB'))), /Did you mean "softDb"/)
  await t.rejects(profileForPlay(profileFile(VERSION_1.replace('"formatVersion": 1', '"formatVersion": 2'))), /newer/)
})

t.test('with no profile, the singer is told once which octave would fit, and not when it does', async (t) => {
  const { instrument } = (await offlineStage()).stage.sound
  const adviser = new OctaveAdviser()
  const minuteAt = (octave) =>
    Array.from({ length: 600 }, () => adviser.add(110, 0.1, instrument, octave)).filter(Boolean)
  t.match(minuteAt(0), { length: 1, 0: { text: /; octave \+1 would/, terminalText: /--octave 1/ } })
  t.same(minuteAt(1), [])
})

t.test('calibrate replaces a profile, however its name is typed, but no other file', async (t) => {
  const [env, voice] = [{ SCATSYNTH_HOME: scratchFolder() }, await saved(repeatedNote(220, 3))]
  const calibrate = (profile) => scatsynth(['calibrate', voice, '--profile', profile], { env })
  t.match(calibrate('My Club'), { status: 0, stderr: /--profile "My Club"/ })
  t.match(calibrate('my club'), { status: 0, stderr: /My Club\.json/ })
  const preset = '{ "formatVersion": 1, "settings": {} }'
  const path = profileFile(preset)
  t.match(calibrate(path), { status: 1, stderr: /not replaced/ })
  t.equal(readFileSync(path, 'utf8'), preset)
})
