import { chmodSync, cpSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { SIDECAR } from '#src/builder/recipe.js'
import { buildDatabase } from '#src/node/builder/build.js'
import { EditSession } from '#src/node/builder/edit.js'
import { readRecipe, recipeFor } from '#src/node/builder/recipe-file.js'
import { installDatabase } from '#src/node/database/install.js'
import { loadInstrument } from '#src/node/database/load.js'
import { folderOf, newFolder, note } from '#test/recordings.js'

t.setTimeout(300_000)

const build = async (source, path) => buildDatabase(await recipeFor(source, path), path)
const edits = (byName) => Object.entries(byName).map(([name, edit]) => ({ id: `0:${name}.wav:1`, edit }))
const notesOf = async (session) => (await session.overview()).notes
const labelsOf = async (path) => (await loadInstrument(path)).templates.map(({ dynamics }) => dynamics)

const model = folderOf({ 'A2.wav': note({ hz: 110 }), 'A3.wav': note({ hz: 220 }), 'A4.wav': note({ hz: 440 }) })
await build(model, join(model, '..', 'horn.db'))

/** A copy of the library and its database, side by side in `home`. */
async function opened() {
  const home = newFolder()
  cpSync(join(model, '..'), home, { recursive: true })
  const path = join(home, 'horn.db')
  return { home, folder: join(home, 'library'), path, session: await EditSession.open(path) }
}

t.test('saved edits are what a later build of the folder makes', async (t) => {
  const { folder, path, session } = await opened()
  t.same((await session.overview()).changes, [], 'a copy is no change')
  const before = readFileSync(path)
  const preview = await session.preview(edits({ A3: { loopStartSeconds: 0.3 } })[0])
  t.ok(readFileSync(path).equals(before), 'a preview saves nothing')
  await session.save(edits({ A2: { dynamics: 0.1 }, A3: { loopStartSeconds: 0.3 }, A4: { skip: true } }))
  t.match(await session.overview(), { notes: [{ dynamics: 0.1 }, { loopStartSeconds: 0.3 }, { skip: true }] })
  t.same((await session.overview()).changes, [])
  const saved = await loadInstrument(path)
  t.same(saved.templates.slice(1), preview.templates)
  const again = join(newFolder(), 'again.db')
  await build(folder, again)
  t.same(await loadInstrument(again), saved)
})

t.test('a recipe changed by hand is shown before it is saved, and keeps all that it says', async (t) => {
  const { folder, path, session } = await opened()
  const recipePath = join(folder, SIDECAR)
  const drive = { growl: 0.9, habits: { mechanism: 'slide', dipDb: 9 } }
  writeFileSync(recipePath, JSON.stringify({ name: 'Mine', drive, sources: [{ path: '.' }] }))
  await t.rejects(session.save(edits({ A2: { attack: 1 } })), /changed on the disk/)
  t.match(await session.overview(), { name: 'Mine', changes: ['The recipe has changed'] })
  await session.save(edits({ A2: { attack: 1 } }))
  t.match(await loadInstrument(path), { name: 'Mine', drive })
  const sources = [{ path: '.', notes: [{ file: 'A2.wav', attack: 1 }] }]
  t.strictSame(JSON.parse(readFileSync(recipePath, 'utf8')), { formatVersion: 1, name: 'Mine', drive, sources })

  writeFileSync(recipePath, JSON.stringify({ name: 'Mine', sources }).replace('"attack":1', '"attack":7'))
  t.match(await session.overview(), { problem: /in its entry for A2\.wav: .*attack" is wrong/ })
  t.same((await notesOf(session)).map(({ missing }) => missing), [false, false, false], 'no recording is blamed')

  writeFileSync(recipePath, '{ "name": ')
  t.match(await session.overview(), { problem: /not valid JSON/, notes: { length: 3 } })
  await t.rejects(session.save(edits({ A2: { attack: 0 } })), /not valid JSON/)
  t.equal(readFileSync(recipePath, 'utf8'), '{ "name": ')
})

t.test('a wrong edit names its sample, and changes nothing', async (t) => {
  const { folder, path, session } = await opened()
  const before = readFileSync(path)
  await t.rejects(session.save(edits({ A2: { loopEndSeconds: 0.01 } })), /^A2\.wav: Loop end must not come before/)
  await t.rejects(session.save(edits({ A3: { endSeconds: 99 } })), /^A3\.wav: End is past the end.*1\.500 s/)
  t.ok(readFileSync(path).equals(before))
  t.notOk(existsSync(join(folder, SIDECAR)))
})

t.test('only a changed template needs its recording, and a missing one is named', async (t) => {
  const { folder, path, session } = await opened()
  rmSync(join(folder, 'A3.wav'))
  t.same((await notesOf(session)).map(({ missing }) => missing), [false, true, false])
  await t.rejects(session.save(edits({ A3: { startSeconds: 0.2 } })), /Missing recordings: A3\.wav/)
  await session.save(edits({ A2: { startSeconds: 0.2 }, A3: { dynamics: 0.3 } }))
  t.match(await notesOf(session), [{ startSeconds: 0.2 }, { dynamics: 0.3 }, {}])
  t.match((await build(folder, path)).leftOut, [{ file: 'A3.wav', reason: /missing/ }], 'a build goes on without it')
})

t.test('a recording that no longer gives its note says why', async (t) => {
  const { folder, session } = await opened()
  writeFileSync(join(folder, 'A3.wav'), '')
  t.match((await session.overview()).changes, [/^Gone: A3\.wav \(.*empty/])
})

t.test('a database that cannot be replaced says so before any edit', async (t) => {
  const { home, path, session } = await opened()
  for (const place of [path, home]) {
    chmodSync(place, 0o555)
    t.match((await session.overview()).problem, /write-protected/)
    await t.rejects(session.save(edits({ A2: { attack: 1 } })), /write-protected/)
    chmodSync(place, 0o755)
    t.equal((await session.overview()).problem, undefined)
  }
})

t.test('an installed copy still finds its recordings', async (t) => {
  const { path } = await opened()
  await installDatabase(path, 'horn')
  t.same((await loadInstrument('horn')).templates, (await loadInstrument(path)).templates)
  t.same((await notesOf(await EditSession.open('horn'))).map(({ missing }) => missing), [false, false, false])
})

t.test('a database that moves alone takes no other folder for its own', async (t) => {
  const { folder, path } = await opened()
  const elsewhere = join(folderOf({ 'stranger.wav': note({ hz: 330 }) }), '..', 'horn.db')
  renameSync(path, elsewhere)
  const session = await EditSession.open(elsewhere)
  t.match(await session.overview(), { isAstray: true, notes: { length: 3, 0: { missing: true } } })
  await session.locate(folder)
  t.match(await session.overview(), { isAstray: false, recipePath: join(folder, SIDECAR) })
})

t.test('edits that were saved while the folder was away survive a build', async (t) => {
  const { home, folder, path, session } = await opened()
  renameSync(folder, join(home, 'moved'))
  await session.overview()
  await session.save(edits({ A2: { dynamics: 0.11 } }))
  t.match((await build(join(home, 'moved'), path)).warnings, [/edits that only .*horn\.db holds/])
  t.same(await labelsOf(path), [0.11, 0.6, 0.6])
})

t.test("a recipe of the user's own is told where its recordings went", async (t) => {
  const { home, folder, path, session } = await opened()
  const recipePath = join(home, 'horn.json')
  writeFileSync(recipePath, JSON.stringify({ name: 'horn', sources: [{ path: folder }] }))
  await build(recipePath, path)
  t.notOk(readFileSync(path).includes(home), 'the database holds no full path')
  renameSync(folder, join(home, 'moved'))
  await session.overview()
  await session.locate(join(home, 'moved'))
  await session.overview()
  await session.save([])
  t.same((await readRecipe(recipePath)).recipe.sources, [{ path: 'moved' }])
  t.same((await session.overview()).changes, [])
})

t.test('when the folder is protected, the recipe goes beside the database and is still followed', async (t) => {
  const { folder, path, session } = await opened()
  chmodSync(folder, 0o555)
  await session.save(edits({ A2: { dynamics: 0.11 } }))
  chmodSync(folder, 0o755)
  t.same([join(folder, SIDECAR), `${path}.${SIDECAR}`].map(existsSync), [false, true])
  await build(folder, path)
  t.same(await labelsOf(path), [0.11, 0.6, 0.6])
})
