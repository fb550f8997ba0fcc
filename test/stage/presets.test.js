import t from 'tap'
import { DEFAULT_SETTINGS } from '#src/engine/settings.js'
import { QUERIES, runCommand } from '#src/stage/protocol.js'
import { offlineStage } from '#test/offline-stage.js'

async function rig(setup) {
  const { stage } = await offlineStage(setup)
  return { stage, ask: (command, name) => runCommand(stage, `${command}-preset`, { name }) }
}

t.test("the last song's key, chord and volume do not leak into a saved preset, and mute is left alone", async (t) => {
  const { stage, ask } = await rig()
  await ask('save', 'St. Louis Blues')
  await stage.sound.change({ key: 'F', chord: 'Bb7', volumeDb: -12, mute: true })
  await ask('load', 'St. Louis Blues')
  t.same(stage.state().settings, { ...DEFAULT_SETTINGS, mute: true })
})

t.test('a changed preset is marked until it is loaded again, changed back or saved', async (t) => {
  const { stage, ask } = await rig({ preset: 'plunger' })
  const marks = [stage.state().presetChanged]
  for (const step of [
    () => stage.sound.change({ mute: true }),
    () => stage.sound.change({ dry: 0.5 }),
    () => ask('load', 'plunger'),
    () => stage.sound.change({ dry: 0.5 }),
    () => stage.sound.change({ dry: 0 }),
    () => stage.sound.change({ instrument: 'flute' }),
    () => ask('save', 'mine'),
    () => stage.sound.change({ key: 'F' }),
  ]) {
    await step()
    marks.push(stage.state().presetChanged)
  }
  t.same(marks, [false, false, true, false, true, false, true, false, true])
})

t.test('deleting a preset that replaces a built-in one restores that, and the sound stays', async (t) => {
  const { stage, ask } = await rig({ preset: 'plunger' })
  const { description } = stage.sound.preset
  const origins = async () => (await QUERIES.menus(stage)).presetOrigins
  await stage.sound.change({ dry: 0.5 })
  await ask('save', 'mine')
  await ask('save', 'Plunger')
  t.match(await origins(), { 'plunger': 'replacesBuiltIn', 'mine': 'yours', 'funk-bass': 'builtIn' })
  t.same([stage.state().preset, stage.sound.preset.description], ['plunger', description])
  await ask('delete', 'plunger')
  await ask('delete', 'mine')
  t.match(await origins(), { plunger: 'builtIn', mine: undefined })
  t.match(stage.state(), { preset: 'plunger', presetChanged: true, settings: { dry: 0.5 } })
  await t.rejects(ask('delete', 'plunger'), /built in/)
  await t.rejects(ask('delete', '../controllers'), /no preset/)
})

t.test('a name is refused only if a file cannot have it, and the cause is given', async (t) => {
  const { stage, ask } = await rig()
  for (const name of ["'Round Midnight", 'Oh, Lady Be Good!', 'Mr. P.C.', '枯葉']) {
    await ask('save', name)
    t.equal(stage.state().preset, name)
  }
  for (const [name, cause] of [
    ['', /Type a name/],
    ['../out', /Leave out </],
    ['What Is This Thing Called Love?', /Leave out </],
    ['.hidden', /start with a dot/],
    ['a ', /end with a space/],
    ['nul.x', /Windows/],
    ['a.json', /"\.json"/],
    ['a'.repeat(65), /64/],
  ]) {
    await t.rejects(ask('save', name), cause)
  }
})
