import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { DEFAULT_SETTINGS, settingsSchema } from '#src/engine/settings.js'
import { changeAt, isMappable } from '#src/stage/remote/controller-map.js'
import { Keys } from '#src/stage/remote/keys.js'
import { readSetList } from '#src/node/files/set-list.js'
import { fileStorage } from '#src/node/files/presets.js'
import { takeFolders } from '#src/node/live/takes/take-folders.js'
import { chordMask } from '#src/music/chord.js'
import { scratchFolder } from '#test/cli.js'
import { memoryStorage, offlineStage } from '#test/offline-stage.js'

const folder = scratchFolder()
const written = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name))
written('ballad.json', '{ "formatVersion": 1, "settings": { "room": 0.5, "scale": "blues" } }')
written('groove.json', '{ "formatVersion": 1, "settings": { "instrument": "upright-bass" } }')
const setList = written(
  'set.json',
  `\ufeff{ "formatVersion": 1, "programs": [
  { "program": 7, "preset": "ballad.json" }, { "program": 2, "preset": "groove.json" }
] }`,
)

/** A stage with a set list, keys and a controller. `send` and `press` resolve once they have had their effect. */
async function rig({ flags, map } = {}) {
  const stored = new Map(map && [['controllers', { controllers: map }]])
  const storage = { ...memoryStorage(stored), readPresetFile: fileStorage.readPresetFile }
  const setup = { flags, programs: await readSetList(setList) }
  const rigged = await offlineStage(setup, { storage, takes: takeFolders(scratchFolder()) })
  const keys = new Keys(rigged.stage, () => {})
  const press = (...names) => (names.forEach((name) => keys.press(name)), rigged.settled())
  return { ...rigged, sound: rigged.stage.sound, storage, press }
}

t.test('a set list starts at its first entry, and programs and steps follow its numbers and its order', async (t) => {
  const { sound, told, send, press } = await rig()
  t.equal(sound.preset.name, 'ballad')
  await send([0xc5, 1])
  t.match(sound, { preset: { name: 'groove' }, instrument: { name: 'upright-bass' }, settings: { room: 0 } })
  await send([0xc0, 99])
  t.same([sound.preset.name, told], ['groove', ['Program 2: groove', 'There is no preset for program 100.']])
  await press('right')
  t.equal(sound.preset.name, 'ballad')
  await press('left', 'left', 'left')
  t.equal(sound.preset.name, 'groove')
})

t.test('a set list written on Windows finds its presets', async (t) => {
  const programs = [{ program: 1, preset: 'songs\\ballad.json' }]
  const list = await readSetList(written('windows.json', JSON.stringify({ formatVersion: 1, programs })))
  t.equal(list.get(1), join(folder, 'songs', 'ballad.json'))
})

t.test("a set list's mistakes show before the show", async (t) => {
  const listOf = (...programs) => readSetList(written('other.json', JSON.stringify({ formatVersion: 1, programs })))
  await t.rejects(listOf({ program: 1, preset: 'a' }, { program: 1, preset: 'b' }), /program 1 twice/)
  await t.rejects(listOf({ program: 1, presett: 'a' }), /Did you mean "preset"/)
  await t.rejects(
    offlineStage(
      { programs: await listOf({ program: 1, preset: 'ballad.json' }, { program: 2, preset: 'gone.json' }) },
      { storage: fileStorage },
    ),
    /gone\.json/,
  )
  await t.rejects(readSetList(written('other.json', '{ "formatVersion": 2 }')), /newer/)
})

t.test("the key, the gate and mute outlast a preset, but the sound's own settings do not", async (t) => {
  const { sound, press } = await rig({ flags: { key: 'F', gateDb: -40, morph: 0.3 } })
  t.match(sound.settings, { key: 'F', scale: 'blues', morph: 0.3 })
  await press('m', 'up', '2')
  t.same(sound.settings, { ...DEFAULT_SETTINGS, instrument: 'upright-bass', key: 'F', gateDb: -40, mute: true })
})

t.test('a change that fails changes nothing, and the next one works', async (t) => {
  const { sound } = await rig()
  await t.rejects(sound.change({ instrument: 'kazoo', morph: 1 }), /kazoo/)
  await sound.change({ dry: 0.5 })
  t.match(sound.settings, { instrument: 'trumpet', morph: 0, dry: 0.5 })
})

t.test("quick presses add up, and stop at a setting's ends", async (t) => {
  const { sound, stage, press } = await rig()
  await press(...Array(3).fill(']'), ...Array(9).fill('down'), 'K', 'b', 'y', '')
  t.match(sound.settings, { morph: 0.3, octave: -4, key: 'B', bypass: true })
  await press('b', ' ')
  t.equal(stage.state().silence.cause, 'panic')
})

t.test('at every position, a controller gives a value that its setting takes', async (t) => {
  for (const name of Object.keys(DEFAULT_SETTINGS).filter(isMappable)) {
    const values = Array.from({ length: 128 }, (_, position) => changeAt(name, position)[name])
    t.ok(
      values.every((value) => settingsSchema.shape[name].safeParse(value).success) && values[0] !== values[127],
      name,
    )
  }
})

t.test('a controller is learnt, takes over from what it moved before, and is remembered', async (t) => {
  const { sound, storage, send, press } = await rig()
  await send([0xb0, 1, 127])
  t.equal(sound.settings.morph, 1, 'the modulation wheel')
  await press('d')
  await press('l')
  await send([0xb0, 0, 3], [0xb0, 1, 0])
  t.match(sound.settings, { morph: 1, dry: 0 })
  t.same(await storage.readControllers(), { dry: 1 })
})

t.test("a pedal's action happens once for each press", async (t) => {
  const { sound, stage, send } = await rig({ map: { record: 80, nextPreset: 64, bypass: 81 } })
  await send(
    [0xb0, 80, 100],
    [0xb0, 80, 127],
    [0xb0, 80, 0],
    [0xb0, 64, 127],
    [0xb0, 64, 0],
    [0xb0, 81, 127],
    [0xb0, 123],
    [0xb0, 120],
  )
  t.same([stage.isRecording, sound.preset.name, sound.settings.bypass], [true, 'groove', true])
  await stage.sound.change({ bypass: false })
  t.equal(stage.state().silence.cause, 'panic')
  await t.rejects(rig({ map: { volumDb: 7 } }), /Did you mean "volumeDb"/)
})

t.test('a held chord replaces the scale until it is let go, or with the pedal until the next', async (t) => {
  const { sound, send } = await rig({ flags: { chord: 'G7' } })
  const [down, up] = [100, 0].map(
    (velocity) =>
      (...keys) =>
        send(...keys.map((key) => [0x90, key, velocity])),
  )
  await down(50, 65, 69)
  t.equal(sound.allowedNotes, chordMask('Dm'))
  await up(50, 65, 69)
  t.equal(sound.allowedNotes, chordMask('G7'))
  await send([0xb0, 64, 127])
  await down(50, 65, 69)
  await up(50, 65, 69)
  t.equal(sound.allowedNotes, chordMask('Dm'))
  await down(60, 64, 67)
  t.equal(sound.allowedNotes, chordMask('C'))
})
