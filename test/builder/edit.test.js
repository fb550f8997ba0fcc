import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { buildDatabase } from '#src/node/builder/build.js'
import { EditSession } from '#src/node/builder/edit.js'
import { recipeFor } from '#src/node/builder/recipe-file.js'
import { SIDECAR } from '#src/builder/recipe.js'
import { loadInstrument } from '#src/node/database/load.js'
import { folderOf, newFolder, note } from '#test/recordings.js'

t.setTimeout(300_000)

const FILES = { 'A2.wav': note({ hz: 110 }), 'A3.wav': note({ hz: 220 }), 'A4.wav': note({ hz: 440 }) }
const build = async (folder, path) => buildDatabase(await recipeFor(folder, path), path)
const edits = (byIndex) => new Map(Object.entries(byIndex).map(([index, edit]) => [Number(index), edit]))

async function opened() {
  const folder = folderOf(FILES)
  const path = join(folder, '..', 'horn.db')
  await build(folder, path)
  return { folder, path, session: await EditSession.open(path) }
}

t.test('saved edits are what a later build of the folder makes', async (t) => {
  const { folder, path, session } = await opened()
  const before = readFileSync(path)
  const preview = await session.preview(1, { loopStartSeconds: 0.3 })
  t.ok(readFileSync(path).equals(before), 'a preview saves nothing')
  await session.save(edits({ 0: { dynamics: 0.1 }, 1: { loopStartSeconds: 0.3 }, 2: { skip: true } }))
  t.match(session.notes, [
    { source: 'A2.wav', dynamics: 0.1 },
    { source: 'A3.wav', loopStartSeconds: 0.3 },
  ])
  t.equal(session.notes.length, 2)
  t.same(session.instrument.templates[1], preview)
  const again = join(newFolder(), 'again.db')
  await build(folder, again)
  t.same(await loadInstrument(again), session.instrument)
})

t.test('a recipe changed by hand keeps its changes, and a wrong edit changes nothing', async (t) => {
  const { folder, path, session } = await opened()
  writeFileSync(join(folder, SIDECAR), JSON.stringify({ name: 'Mine', sources: [{ path: '.' }] }))
  await session.save(edits({ 0: { attack: 1 } }))
  t.equal(session.instrument.name, 'Mine')
  const before = [path, join(folder, SIDECAR)].map((file) => readFileSync(file))
  await t.rejects(session.save(edits({ 0: { loopEndSeconds: 0.01 } })), /loopEndSeconds.*before/)
  await t.rejects(session.save(edits({ 0: { endSeconds: 99 } })), /endSeconds.*past the end/)
  t.same(
    [path, join(folder, SIDECAR)].map((file) => readFileSync(file)),
    before,
  )
})

t.test('only a changed template needs its recording, and a missing one is named', async (t) => {
  const { folder, path } = await opened()
  rmSync(join(folder, 'A3.wav'))
  const session = await EditSession.open(path)
  t.same(
    session.notes.map(({ missing }) => missing),
    [false, true, false],
  )
  await t.rejects(session.original(1), /A3\.wav/)
  await t.rejects(session.save(edits({ 1: { startSeconds: 0.2 } })), /Missing recordings: A3\.wav/)
  await session.save(edits({ 0: { startSeconds: 0.2 }, 1: { dynamics: 0.3 } }))
  t.match(session.notes, [{ startSeconds: 0.2 }, { dynamics: 0.3 }, {}])
  t.match(
    (await build(folder, path)).leftOut,
    [{ file: 'A3.wav', reason: /missing/ }],
    'and a later build goes on without it',
  )
})

t.test('the recordings are found after the database moves, alone or with them', async (t) => {
  const { folder, path } = await opened()
  const alone = join(newFolder(), 'horn.db')
  writeFileSync(alone, readFileSync(path))
  t.notOk((await EditSession.open(alone)).notes[0].missing)
  const together = newFolder()
  renameSync(folder, join(together, 'library'))
  renameSync(path, join(together, 'horn.db'))
  t.notOk((await EditSession.open(join(together, 'horn.db'))).notes[0].missing)
})

t.test('when the folder cannot take the recipe, it goes beside the database and is still followed', async (t) => {
  const { folder, path } = await opened()
  rmSync(folder, { recursive: true })
  await (await EditSession.open(path)).save(edits({ 0: { dynamics: 0.11 } }))
  t.ok(existsSync(`${path}.${SIDECAR}`))
  mkdirSync(folder)
  renameSync(folderOf(FILES), folder)
  t.equal((await build(folder, path)).header.templates[0].dynamics, 0.11)
})
