import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { DEFAULT_SETTINGS, settingsSchema } from '#src/engine/settings.js'
import { ControllerMap, changeAt, isMappable } from '#src/stage/remote/controller-map.js'
import { Controller } from '#src/stage/remote/controller.js'
import { Keys } from '#src/stage/remote/keys.js'
import { readSetList } from '#src/node/files/set-list.js'
import { Desk } from '#src/stage/live-settings.js'
import { chordMask } from '#src/music/scale.js'
import { scratchFolder } from '#test/cli.js'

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

/** A desk with keys and a controller, and no audio. `send` and `press` resolve once they have had their effect. */
async function rig({ flags = {}, map = join(scratchFolder(), 'controllers.json') } = {}) {
  const desk = await Desk.open({ flags, programs: await readSetList(setList) })
  const [told, pending] = [[], []]
  const remote = {
    desk,
    isRecording: false,
    setRecording: (on) => (remote.isRecording = on),
    panic: () => told.push('panic'),
    learn: (setting) => controller.learn(setting),
    notify: (text) => told.push(text),
    attempt: (action) => pending.push((async () => action())().catch(({ message }) => told.push(message))),
  }
  const [controller, keys] = [new Controller(remote, await ControllerMap.load(map)), new Keys(remote, () => {})]
  const send = (...messages) => (
    messages.forEach(([status, data1, data2 = 0]) => controller.send(status, data1, data2)),
    Promise.all(pending)
  )
  const press = (...names) => (names.forEach((name) => keys.press(name)), Promise.all(pending))
  return { desk, remote, told, send, press }
}

t.test('a set list starts at its first entry, and programs and steps follow its numbers and its order', async (t) => {
  const { desk, told, send, press } = await rig()
  t.equal(desk.preset, 'ballad')
  await send([0xc5, 1])
  t.match(desk, { preset: 'groove', instrument: { name: 'upright-bass' }, settings: { room: 0 } })
  await send([0xc0, 99])
  t.same([desk.preset, told], ['groove', ['There is no preset for program 100.']])
  await press('right')
  t.equal(desk.preset, 'ballad')
  await press('left', 'left', 'left')
  t.equal(desk.preset, 'groove')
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
    Desk.open({
      flags: {},
      programs: await listOf({ program: 1, preset: 'ballad.json' }, { program: 2, preset: 'gone.json' }),
    }),
    /gone\.json/,
  )
  await t.rejects(readSetList(written('other.json', '{ "formatVersion": 2 }')), /newer/)
})

t.test("the key, the gate and mute outlast a preset, but the sound's own settings do not", async (t) => {
  const { desk, press } = await rig({ flags: { key: 'F', gateDb: -40, morph: 0.3 } })
  t.match(desk.settings, { key: 'F', scale: 'blues', morph: 0.3 })
  await press('m', 'up', '2')
  t.same(desk.settings, { ...DEFAULT_SETTINGS, instrument: 'upright-bass', key: 'F', gateDb: -40, mute: true })
})

t.test('a change that fails changes nothing, and the next one works', async (t) => {
  const { desk } = await rig()
  await t.rejects(desk.change({ instrument: 'kazoo', morph: 1 }), /kazoo/)
  await desk.change({ dry: 0.5 })
  t.match(desk.settings, { instrument: 'trumpet', morph: 0, dry: 0.5 })
})

t.test("quick presses add up, and stop at a setting's ends", async (t) => {
  const { desk, told, press } = await rig()
  await press(...Array(3).fill(']'), ...Array(9).fill('down'), 'K', 'b', 'x', '')
  t.match(desk.settings, { morph: 0.3, octave: -4, key: 'B', bypass: true })
  await press(' ')
  t.same(told, ['panic'])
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
  const map = join(scratchFolder(), 'controllers.json')
  const { desk, send, press } = await rig({ map })
  await send([0xb0, 1, 127])
  t.equal(desk.settings.morph, 1, 'the modulation wheel')
  await press('d')
  await press('l')
  await send([0xb0, 0, 3], [0xb0, 1, 0])
  t.match(desk.settings, { morph: 1, dry: 0 })
  t.same((await ControllerMap.load(map)).numbers, { dry: 1 })
})

t.test("a pedal's action happens once for each press", async (t) => {
  const map = written(
    'controllers.json',
    '{ "formatVersion": 1, "controllers": { "record": 80, "nextPreset": 64, "bypass": 81 } }',
  )
  const { desk, remote, told, send } = await rig({ map })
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
  t.same([remote.isRecording, desk.preset, desk.settings.bypass, told], [true, 'groove', true, ['panic']])
  await t.rejects(
    ControllerMap.load(written('controllers.json', '{ "controllers": { "volumDb": 7 } }')),
    /Did you mean "volumeDb"/,
  )
})

t.test('a held chord replaces the scale until it is let go, or with the pedal until the next', async (t) => {
  const { desk, send } = await rig({ flags: { chord: 'G7' } })
  const [down, up] = [100, 0].map(
    (velocity) =>
      (...keys) =>
        send(...keys.map((key) => [0x90, key, velocity])),
  )
  await down(50, 65, 69)
  t.equal(desk.allowedNotes, chordMask('Dm'))
  await up(50, 65, 69)
  t.equal(desk.allowedNotes, chordMask('G7'))
  await send([0xb0, 64, 127])
  await down(50, 65, 69)
  await up(50, 65, 69)
  t.equal(desk.allowedNotes, chordMask('Dm'))
  await down(60, 64, 67)
  t.equal(desk.allowedNotes, chordMask('C'))
})
