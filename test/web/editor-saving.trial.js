// No edit is lost, and none is written that the user did not make, whatever happens to the files meanwhile.
import { chmodSync, cpSync, existsSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { SIDECAR } from '#src/builder/recipe.js'
import { encodeWav } from '#src/formats/audio/wav-encoding.js'
import { buildDatabase } from '#src/node/builder/build.js'
import { recipeFor } from '#src/node/builder/recipe-file.js'
import { readDatabase } from '#src/node/database/read.js'
import { serveEditor } from '#src/node/editor/serve.js'
import { launchChromium, openPage } from '#test/browser.js'
import { ROOT, needs } from '#test/cli.js'
import { RATE_HZ, folderOf, newFolder, note } from '#test/recordings.js'

t.setTimeout(600_000)

const build = async (source, path) => buildDatabase(await recipeFor(source, path), path)
const record = (path, options) => writeFileSync(path, encodeWav([note(options).samples], RATE_HZ))
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

t.test('saving in the editor', needs('chromium'), async (t) => {
  const browser = await launchChromium()
  t.teardown(() => browser.close())
  const model = folderOf({ 'A2.wav': note({ hz: 110 }), 'A3.wav': note({ hz: 220 }), 'A4.wav': note({ hz: 440 }) })
  await build(model, join(model, '..', 'horn.db'))

  /** Opens a copy of the instrument, with A3 chosen. */
  async function opened(t, prepare = () => {}) {
    const home = newFolder()
    cpSync(join(model, '..'), home, { recursive: true })
    const [folder, database] = [join(home, 'library'), join(home, 'horn.db')]
    await prepare(database)
    const server = await serveEditor(database)
    const { page, troubles } = await openPage(browser, server.url)
    t.teardown(() => page.close().then(server.close))
    const shows = (selector, hasText) => page.locator(selector, { hasText }).waitFor()
    const field = (name) => page.getByLabel(`${name} in seconds`, { exact: true })
    const pressSave = () => page.locator('header .main:enabled').waitFor().then(() => page.keyboard.press('Control+s'))
    return {
      home, folder, database, page, shows, field, pressSave,
      type: (name, seconds) => field(name).fill(String(seconds)).then(() => page.keyboard.press('Enter')),
      entries: () => readJson(join(folder, SIDECAR)).sources[0].notes,
      built: () => readDatabase(database, (open) => open.provenance().notes),
      async save() {
        const [answer] = await Promise.all([page.waitForResponse('**/api/save'), pressSave()])
        t.equal(answer.status(), 200, 'saved')
        await page.locator('#progress').filter({ hasNotText: /./ }).waitFor({ state: 'attached' })
        t.same(troubles, [])
      },
    }
  }

  await t.test('a sample that a build adds meanwhile is shown and kept', async (t) => {
    const { folder, database, shows, type, save, built } = await opened(t)
    await type('Loop start', 0.3)
    record(join(folder, 'E4.wav'), { hz: 330 })
    await build(folder, database)
    await shows('#summary', '4 templates')
    await shows('#notices', 'Your changes are kept')
    await shows('body:not(:has(#changes))')
    await save()
    t.match(await built(), [{}, { markers: { loopStartSeconds: 0.3 } }, { file: 'E4.wav' }, { file: 'A4.wav' }])
  })

  await t.test('an unseen recipe is not saved over, and then gets only the one marker', async (t) => {
    const { folder, page, shows, field, type, pressSave, save, entries } = await opened(t)
    await type('Loop start', 0.3)
    await page.evaluate("Object.defineProperty(document, 'hidden', { value: true })")
    await page.evaluate("fetch('/api/overview').then(() => {})")
    const notes = [{ file: 'A3.wav', loopEndSeconds: 0.9 }]
    writeFileSync(join(folder, SIDECAR), JSON.stringify({ name: 'horn', sources: [{ path: '.', notes }] }))
    await pressSave()
    await shows('#notices', 'Nothing was saved')
    await shows('#changes', 'The recipe has changed')
    t.same(entries(), notes)
    t.same([await field('Loop start').inputValue(), await field('Loop end').inputValue()], ['0.300', '0.900'])
    await save()
    t.same(entries(), [{ file: 'A3.wav', loopEndSeconds: 0.9, loopStartSeconds: 0.3 }])
  })

  await t.test('a sample that is recorded again shorter is named, and its markers can be found again', async (t) => {
    const { folder, database, page, shows, type, save, entries, built } = await opened(t)
    await type('End', 1.45)
    await save()
    record(join(folder, 'A3.wav'), { hz: 220, seconds: 0.6 })
    await shows('#changes', 'Changed: A3.wav')
    await shows('#stale', 'A3.wav')
    t.match((await build(folder, `${database}2`)).warnings, [/^A3\.wav is 0\.900 s long.*End at 1\.45 s/])
    await page.getByRole('button', { name: 'Find markers again' }).click()
    await save()
    t.same(entries(), [])
    t.equal((await built())[1].markers.endSeconds, 0.9)
  })

  await t.test('a protected folder is shown while it lasts, and two tabs keep both their edits', async (t) => {
    const { home, page, shows, type, save, entries } = await opened(t)
    await type('Loop start', 0.3)
    chmodSync(home, 0o555)
    await shows('#problem', 'write-protected')
    chmodSync(home, 0o755)
    await page.locator('#problem').waitFor({ state: 'detached' })
    const { page: other } = await openPage(browser, page.url())
    await other.getByRole('slider', { name: 'Attack' }).fill('0.77')
    await other.getByRole('button', { name: 'Save' }).click()
    await shows('#inspector', '77%')
    await other.close()
    await save()
    t.same(entries(), [{ file: 'A3.wav', attack: 0.77, loopStartSeconds: 0.3 }])
  })

  await t.test('a sample that was left out can be brought back', async (t) => {
    const { page, shows, save, entries, built } = await opened(t)
    await page.getByLabel('Leave out').check()
    await save()
    t.equal((await built()).length, 2)
    await page.reload()
    await shows('#summary', '2 templates, blown, and 1 left out')
    await page.getByRole('option', { name: /A3\.wav, left out/ }).click()
    await page.getByLabel('Leave out').uncheck()
    await save()
    t.same([(await built()).length, entries()], [3, []])
  })

  await t.test('a number that is still being typed counts for closing and for Ctrl-S', async (t) => {
    const { page, field, save, entries } = await opened(t)
    const warnsOfClosing = () => page.evaluate("!dispatchEvent(new Event('beforeunload', { cancelable: true }))")
    await field('Loop start').clear()
    await page.keyboard.type('0.25')
    t.ok(await warnsOfClosing())
    await save()
    t.same(entries(), [{ file: 'A3.wav', loopStartSeconds: 0.25 }])
    t.notOk(await warnsOfClosing())
  })

  await t.test('a folder that moves gets no second recipe, and can be put back or located', async (t) => {
    const { home, folder, database, page, shows, save, built } = await opened(t)
    const moved = join(home, 'moved')
    await page.getByRole('slider', { name: 'Attack' }).fill('0.77')
    await save()
    renameSync(folder, moved)
    await shows('#missing', '3 recordings missing')
    renameSync(moved, folder)
    await page.locator('#missing').waitFor({ state: 'detached' })
    renameSync(folder, moved)
    await shows('#missing', '3 recordings missing')
    await page.getByRole('slider', { name: 'Dynamics' }).fill('0.9')
    await save()
    t.same(readdirSync(home), ['horn.db', 'moved'])

    await page.getByRole('button', { name: 'Locate' }).click()
    await page.getByRole('textbox').fill(newFolder())
    await page.keyboard.press('Enter')
    await shows('[role=alert]', 'None of the missing recordings')
    await page.getByRole('textbox').fill(`"${moved}"`)
    await page.keyboard.press('Enter')
    await page.getByRole('dialog').waitFor({ state: 'detached' })
    await save()
    t.same(readJson(join(moved, SIDECAR)).sources[0].notes, [{ file: 'A3.wav', attack: 0.77, dynamics: 0.9 }])
    await build(moved, database)
    t.match(await built(), [{}, { attack: 0.77, dynamics: 0.9 }, {}])
  })

  await t.test('a shipped recipe is left alone, and its copy is followed', async (t) => {
    const shipped = join(ROOT, 'instruments', 'upright-bass.json')
    const before = readFileSync(shipped, 'utf8')
    const { database, page, save, built } = await opened(t, (path) => build(shipped, path))
    await page.getByRole('slider', { name: 'Attack' }).fill('0.77')
    await save()
    t.equal(readFileSync(shipped, 'utf8'), before)
    t.ok(existsSync(`${database}.${SIDECAR}`))
    await build(shipped, database)
    t.equal((await built()).filter(({ attack }) => attack === 0.77).length, 1)
  })

  await t.test('markers stay where they are when the release or the pitch is changed', async (t) => {
    const { page, field, type, save, entries, built } = await opened(t)
    const [, { markers, order }] = await built()
    const hasRelease = page.getByLabel('Recorded release')
    await hasRelease.uncheck()
    await hasRelease.check()
    t.ok(await page.getByRole('button', { name: 'Save' }).isDisabled(), 'off and on is no change')
    await type('Release', 1.35)
    await hasRelease.uncheck()
    await hasRelease.check()
    t.equal(await field('Release').inputValue(), '1.350')
    await page.getByRole('button', { name: 'Revert' }).click()
    await page.getByRole('button', { name: '÷2' }).click()
    await type('Start', 0.05)
    await save()
    t.same(entries(), [{ file: 'A3.wav', pitchHz: order.pitchHz / 2, startSeconds: 0.05 }])
    t.same((await built())[1].markers, { ...markers, startSeconds: 0.05 })
  })

  await t.test('leaving every sample out is refused as that', async (t) => {
    const { page, shows, pressSave, built } = await opened(t, (path) => {
      writeFileSync(join(path, '..', 'library', 'README.txt'), 'Thanks!')
    })
    for (const name of [/A2/, /A3/, /A4/]) {
      await page.getByRole('option', { name }).click()
      await page.getByLabel('Leave out').check()
    }
    await pressSave()
    await shows('#notices', 'Every template is left out')
    t.equal((await built()).length, 3)
  })
})
