import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import t from 'tap'
import { lineupOf } from '#src/engine/lineup.js'
import { DEFAULT_SETTINGS } from '#src/engine/settings.js'
import { fileStorage, listPresets, loadPreset } from '#src/node/files/presets.js'
import { PresetLibrary } from '#src/stage/presets.js'
import { scatsynth, scratchFolder } from '#test/cli.js'

const folder = scratchFolder()
function saved(text) {
  const path = join(folder, 'mine.json')
  writeFileSync(path, text)
  return path
}

t.test('a version 1 preset opens whole', async (t) => {
  const settings = {
    instrument: 'bass',
    tuningHz: 442,
    key: 'Bb',
    scale: 'blues',
    chord: 'F7',
    octave: -2,
    snapStrength: 0.5,
    snapMs: 80,
    frets: true,
    morph: 0.3,
    morphMethod: 'flow',
    morphFollows: 'openness',
    morphFollowDepth: -0.5,
    sharpness: 1,
    brightness: 0,
    breath: 0.2,
    growl: 0.4,
    plunger: 0.6,
    vowelShade: null,
    unvoiced: 'pass',
    dry: 0.1,
    room: 0.2,
    volumeDb: -3,
    mute: false,
    bypass: false,
    gateDb: -50,
    sensitivity: 0.5,
  }
  const preset = await loadPreset(saved(`\ufeff${JSON.stringify({ formatVersion: 1, description: 'Mine', settings })}`))
  t.same(preset, { name: 'mine', description: 'Mine', settings })
})

t.test('a saved preset is a file with a format version, which hides a built-in one until it is deleted', async (t) => {
  const library = new PresetLibrary(fileStorage)
  const plungers = async () => (await listPresets()).filter(({ name }) => name === 'plunger')
  await library.save('plunger', { ...DEFAULT_SETTINGS, instrument: 'horn.db', morph: 0.4 })
  t.match(JSON.parse(readFileSync(join(process.env.SCATSYNTH_HOME, 'presets', 'plunger.json'), 'utf8')), {
    formatVersion: 1,
    settings: { instrument: resolve('horn.db'), morph: 0.4 },
  })
  t.match(await plungers(), { length: 1, 0: { isBuiltIn: false, settings: { morph: 0.4 } } })
  await library.delete('plunger')
  t.match(await plungers(), { length: 1, 0: { isBuiltIn: true } })
  await library.save('St. Louis Blues', { ...DEFAULT_SETTINGS, key: 'G' })
  t.equal((await loadPreset('st. louis blues')).settings.key, 'G')
  await t.rejects(loadPreset('St. Louis Blue'), /Did you mean "St. Louis Blues"/)
})

t.test('mistakes are named', async (t) => {
  await t.rejects(loadPreset(saved('{"settings":{"octve":1}}')), /mine\.json.*"settings\.octve".*"octave"/)
  await t.rejects(loadPreset(saved('{"settings":{"morph":2}}')), /"settings\.morph"/)
  await t.rejects(loadPreset(saved('{"formatVersion":2}')), /newer scatsynth/)
  await t.rejects(loadPreset(saved('{"octave":1}')), /"octave".*Move it inside "settings"/)
  await t.rejects(loadPreset(saved('{"sources":[]}')), /"sources".*fields there are description, settings/)
  await t.rejects(loadPreset('funk-base'), /Did you mean "funk-bass"/)
})

t.test('a database is found beside the preset that names it', async (t) => {
  t.equal(
    (await loadPreset(saved('{"settings":{"instrument":"horn.db"}}'))).settings.instrument,
    join(folder, 'horn.db'),
  )
  const { settings } = await loadPreset(saved('{"settings":{"section":"flute, a.db","morphTo":"b.db"}}'))
  t.same(settings, { section: `flute,${join(folder, 'a.db')}`, morphTo: join(folder, 'b.db') })
  const gigs = join(folder, 'Gigs, spring')
  mkdirSync(gigs)
  writeFileSync(join(gigs, 'horns.json'), '{"settings":{"section":"a.db,flute"}}')
  t.same(lineupOf((await loadPreset(join(gigs, 'horns.json'))).settings).section, [join(gigs, 'a.db'), 'flute'])
  const fromWindows = saved(JSON.stringify({ settings: { instrument: 'brass\\horn.db' } }))
  t.equal((await loadPreset(fromWindows)).settings.instrument, join(folder, 'brass', 'horn.db'))
})

t.test('`presets` lists them, and goes on past a broken one', async (t) => {
  mkdirSync(join(process.env.SCATSYNTH_HOME, 'presets'), { recursive: true })
  writeFileSync(join(process.env.SCATSYNTH_HOME, 'presets', 'broken.json'), '{')
  const { status, stdout, stderr } = scatsynth(['presets'])
  t.equal(status, 0)
  t.match(stdout, /^funk-bass +built in +A fretted/m)
  t.match(stderr, /warning: .*broken\.json/)
})
