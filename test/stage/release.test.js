// The folder holds what version 0.1.0 stored. Its profile is of the product's own synthetic voice.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { fileStorage } from '#src/node/files/presets.js'
import { profileForPlay } from '#src/node/files/profiles.js'
import { readSetList } from '#src/node/files/set-list.js'
import { changeAt } from '#src/stage/remote/controller-map.js'
import { scratchFolder } from '#test/cli.js'
import { offlineStage } from '#test/offline-stage.js'
import { repeatedNote, secondsInTune } from '#test/play.js'

const home = (process.env.SCATSYNTH_HOME = scratchFolder())
cpSync(new URL('release-0.1.0', import.meta.url), home, { recursive: true })
const stored = (path) => JSON.parse(readFileSync(join(home, path), 'utf8'))

t.test('a show runs from the preset, profile, set list and controller map that 0.1.0 stored', async (t) => {
  const [profile, programs] = [await profileForPlay(undefined), await readSetList(join(home, 'set-list.json'))]
  const { stage, audio, send } = await offlineStage({ profile, programs }, { storage: fileStorage })
  t.same(profile, stored('profiles/default.json'))
  t.has(stage.state(), { preset: 'My Ballad', settings: stored('presets/My Ballad.json').settings })
  t.same(stage.state().controllers.mapped, stored('controllers.json').controllers)
  t.ok(secondsInTune(await audio.run(repeatedNote(220, 1)), 440) > 0.5)

  await send([0xb0, 64, 127], [0xb0, 81, 127], [0xb0, 11, 0])
  t.has(stage.state(), { preset: 'funk-bass', settings: { bypass: true, volumeDb: -60 } })
  await send([0xc0, 4])
  t.equal(stage.state().preset, 'My Ballad')
  await stage.sound.loadPreset('my ballad')
  t.equal(stage.sound.preset.description, 'For the slow one')
})

t.test('a controller gives at each position what it gave in 0.1.0', async (t) => {
  for (const [name, values] of Object.entries(stored('controller-positions.json'))) {
    t.same(Object.keys(values).map((position) => changeAt(name, Number(position))[name]), Object.values(values), name)
  }
})
