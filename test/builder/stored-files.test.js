// The files in version-1/ were written by scatsynth 0.1.0, and are never to be written again. Its synthetic voice sings
// A3, C4 and E4; its editor moved the first note's loop, left out the second and made the third loud.
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import t from 'tap'
import { SIDECAR } from '#src/builder/recipe.js'
import { buildDatabase } from '#src/node/builder/build.js'
import { recipeFor } from '#src/node/builder/recipe-file.js'
import { loadInstrument } from '#src/node/database/load.js'
import { serveEditor } from '#src/node/editor/serve.js'
import { centsOff, newFolder } from '#test/recordings.js'

function unpacked() {
  const home = newFolder()
  const [takes, database] = [join(home, 'takes'), join(home, 'horn.db')]
  cpSync(new URL('version-1', import.meta.url), takes, { recursive: true, filter: (path) => !path.endsWith('.gz') })
  writeFileSync(database, gunzipSync(readFileSync(new URL('version-1/horn.db.gz', import.meta.url))))
  return { takes, database }
}

t.test('its recipe builds the same notes, with the same edits', async (t) => {
  const { takes, database } = unpacked()
  const { header, provenance } = await buildDatabase(await recipeFor(takes, database), database)
  t.same(header.templates.map(({ dynamics }) => dynamics), [0.6, 0.9])
  t.ok([220, 329.63].every((hz, index) => centsOff(header.templates[index].pitchHz, hz) < 3))
  t.match(provenance.notes, [{ part: 1, markers: { loopStartSeconds: 0.3, loopEndSeconds: 0.6207 } }, { part: 3 }])
})

t.test("its database is edited through that version's routes, and keeps its analyses", async (t) => {
  const { takes, database } = unpacked()
  const before = await loadInstrument(database)
  const { url, close } = await serveEditor(database)
  t.teardown(close)
  const headers = { 'Content-Type': 'application/json', 'Origin': new URL(url).origin }
  const post = async (route, message) =>
    (await fetch(`${url}api/${route}`, { method: 'POST', headers, body: JSON.stringify(message) })).json()

  const overview = await (await fetch(`${url}api/overview`)).json()
  t.match(overview, { name: 'takes', builtIn: false, recipePath: join(takes, SIDECAR), changes: { length: 0 } })
  t.match(overview.notes, [{ part: 1, loopStartSeconds: 0.3, missing: false }, { part: 3 }, { part: 2, skip: true }])
  const { id } = overview.notes[1]
  for (const [route, edit] of [['recording'], ['resynthesis', {}], ['held', {}]]) {
    const bytes = Buffer.from((await post(route, { id, edit })).samples, 'base64')
    const samples = new Float32Array(Uint8Array.from(bytes).buffer)
    t.ok(samples.some((sample) => sample > 0.01), route)
  }
  t.match((await post('save', { notes: [{ id, edit: { attack: 1 } }] })).notes, [{}, { attack: 1 }])
  t.same((await loadInstrument(database)).templates[1], { ...before.templates[1], attack: 1 })
})
