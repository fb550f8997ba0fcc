import t from 'tap'
import { DEFAULT_SETTINGS, settingsChangeSchema } from '#src/engine/settings.js'
import { CONTROLS } from '#src/stage/controls.js'
import { servePerformerPage } from '#src/node/performer/serve.js'
import { ask, openStream, until } from '#test/http.js'
import { offlineStage } from '#test/offline-stage.js'

async function serve(t) {
  const { stage } = await offlineStage()
  const { url, close } = await servePerformerPage(stage)
  t.teardown(close)
  return { stage, url, post: async (route, message) => (await ask(url, `/api/${route}`, { message })).status }
}

t.test('every setting has a control, and the schema takes whatever a control can give', async (t) => {
  t.same(['instrument', ...CONTROLS.map(({ name }) => name)].sort(), Object.keys(DEFAULT_SETTINGS).sort())
  t.same(
    CONTROLS.filter(({ kind }) => kind === 'text').map(({ name }) => name).sort(),
    ['chord', 'harmony', 'key', 'morphTo', 'section'],
    'the page has menus for these',
  )
  for (const { name, kind, nullable, options, lowest, highest } of CONTROLS) {
    const values = { switch: [true, false], choice: options, range: [lowest, highest], text: [] }[kind].concat(
      nullable ? [null] : [],
    )
    t.same(
      values.filter((value) => !settingsChangeSchema.safeParse({ [name]: value }).success),
      [],
      name,
    )
  }
})

t.test('a change carries only what it names, and a wrong one reaches nothing', async (t) => {
  const { stage, post } = await serve(t)
  for (const wrong of [{ morph: 2 }, { morph: '1' }, { octave: 0.5 }, { chord: 'H7' }, { morph: 1, unknown: 1 }]) {
    t.equal(await post('settings', wrong), 400, JSON.stringify(wrong))
  }
  t.equal(await post('learn', { setting: 'constructor' }), 400)
  t.equal(await post('record', { on: true, folder: 'elsewhere' }), 400)
  t.equal(await post('settings', { morph: 0.5, key: null }), 200)
  t.strictSame(stage.state().settings, { ...DEFAULT_SETTINGS, morph: 0.5 })
})

t.test('an instrument or a preset comes from its list, never from a path', async (t) => {
  const { stage, post } = await serve(t)
  t.equal(await post('settings', { instrument: './other.db' }), 400)
  t.equal(await post('instrument', { name: './other.db' }), 422)
  t.equal(await post('load-preset', { name: '../other.json' }), 422)
  for (const path of [{ section: 'flute,sample-db/bass.db' }, { morphTo: 'sample-db/bass.db' }]) {
    t.equal(await post('settings', path), 422)
    t.equal(await post('layer', { id: 1, settings: path }), 422)
  }
  t.equal(await post('load-preset', { name: 'plunger' }), 200)
  t.equal(await post('instrument', { name: 'bass' }), 200)
  t.match(stage.state(), { preset: 'plunger', instrument: 'bass' })
})

t.test('a burst of readings is cut to the latest, with the last few notices', async (t) => {
  const { stage, url } = await serve(t)
  let tell
  stage.onReading = (listener) => ((tell = listener), () => (tell = undefined))
  for (let count = 1; count <= 50; count++) stage.notify(`notice ${count}`)
  const stream = await openStream(url, '/api/events')
  const reading = { timeSeconds: 0 }
  while (reading.timeSeconds < 10_000) tell(Object.assign(reading, { timeSeconds: reading.timeSeconds + 1 }))

  let text = ''
  stream.on('data', (chunk) => (text += chunk))
  await until(
    'the readings have come',
    () => text.includes(':10000}') && text.includes('notice') && text.endsWith('\n\n'),
  )
  const updates = text.match(/^data: .*/gm).map((line) => JSON.parse(line.slice('data: '.length)))
  const times = updates.flatMap(({ readings }) => readings.map(({ timeSeconds }) => timeSeconds))
  t.same(
    times,
    Array.from({ length: 100 }, (_, step) => 9901 + step),
  )
  t.same(
    updates.find(({ notices }) => notices).notices.map(({ text }) => text),
    ['notice 48', 'notice 49', 'notice 50'],
  )

  stream.destroy()
  await until('it has let go', () => tell === undefined)
})
