import t from 'tap'
import { press } from '#test/app-page.js'
import { launchChromium, serveApp } from '#test/browser.js'
import { needs } from '#test/cli.js'
import {
  SUNG_KEYS,
  addFile,
  drawnNote,
  openTakes,
  stored,
  storedNotes,
  sungFile,
  untilHeard,
} from '#test/takes-page.js'

const keysIn = async (page) => (await storedNotes(page)).map(({ key }) => key)
const spanOf = ({ startSeconds, endSeconds }) => [startSeconds, endSeconds].map((seconds) => +seconds.toFixed(3))

async function type(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key)
}

t.test('the piano roll', needs('chromium'), async (t) => {
  const app = await serveApp()
  t.teardown(app.stop)
  const browser = await launchChromium()
  t.teardown(() => browser.close())
  const { page, troubles } = await openTakes(browser, app.url)
  await addFile(page, sungFile())
  const sung = await storedNotes(page)
  t.same(
    sung.map(({ key }) => key),
    SUNG_KEYS,
  )

  /** Each test starts from the notes as they were sung, with the first selected. */
  const test = (name, run) =>
    t.test(name, async (t) => {
      await page.getByRole('application').focus()
      await type(page, 'Escape', 'Home', 'ArrowRight')
      await run(t)
      while (JSON.stringify(await storedNotes(page)) !== JSON.stringify(sung)) await press(page, 'Undo')
    })
  const drag = async (x, y, across, down) => {
    await page.mouse.move(x, y)
    await page.mouse.down()
    await page.mouse.move(x + across, y + down, { steps: 3 })
    await page.mouse.up()
  }

  await test('keys move a note, which keeps its expression and is heard', async (t) => {
    await type(page, 'ArrowRight', 'ArrowUp', 'Shift+ArrowUp')
    await untilHeard(page, 77, () => type(page, 'ArrowLeft', 'ArrowRight'))
    t.same((await storedNotes(page))[1], { ...sung[1], key: 77 })
    t.match(await page.locator('.note-tools [role=status]').textContent(), /^F5, bar 1 beat 2\.\d+, .* note 2 of 4$/)
    await type(page, 'Control+z', 'Control+z', 'Control+Shift+z')
    t.same(await keysIn(page), [60, 65, 67, 62], 'undo and redo')
  })

  await test('undo in a name that is being typed is not of the notes', async (t) => {
    await type(page, 'ArrowUp')
    await page.getByLabel('Project name').pressSequentially('x')
    await type(page, 'Control+z')
    t.same([await page.getByLabel('Project name').inputValue(), (await keysIn(page))[0]], ['line', 61])
  })

  await test('keys move, resize and weigh a note, on the grid', async (t) => {
    await type(page, 'Alt+ArrowLeft', 'Alt+ArrowLeft', 'Alt+Shift+ArrowRight', '.', 'Alt+ArrowDown', 'Alt+ArrowDown')
    const [note] = await storedNotes(page)
    t.same(spanOf(note), [0.25, 0.5])
    t.equal((sung[0].force - note.force).toFixed(3), '0.100')
  })

  await test('keys split, join, slur, delete, add, paste and snap', async (t) => {
    await type(page, 's')
    t.same(await keysIn(page), [60, 60, 64, 67, 62])
    await type(page, 'j')
    t.same((await storedNotes(page)).map(spanOf), sung.map(spanOf))
    await type(page, 'ArrowRight', 't')
    t.match(await storedNotes(page), [{ endSeconds: sung[1].startSeconds }, { slurred: true }])
    await type(page, 'Shift+ArrowRight', 'Control+c', 'Delete')
    t.same(await keysIn(page), [60, 62])
    await type(page, 'Control+v')
    t.same(await keysIn(page), SUNG_KEYS)
    await type(page, 'ArrowRight', 'n', 'Escape', 'q')
    t.same(
      (await storedNotes(page)).map(({ startSeconds }) => startSeconds),
      [0.25, 0.75, 1.25, 1.75, 2.25],
    )
  })

  await test('the mouse moves a note in pitch alone, or to a line', async (t) => {
    const { x, y, rowHeight, left, right } = await drawnNote(page)
    await drag(x, y, 4, -2 * rowHeight)
    t.same((await storedNotes(page))[0], { ...sung[0], key: 62 })
    await drag(x, y - 2 * rowHeight, (right - left) / 2, 0)
    t.equal((await storedNotes(page))[0].startSeconds, 0.5)
  })

  await test('the mouse resizes a note, weighs it, and Escape lets go', async (t) => {
    const { y, left, right } = await drawnNote(page)
    await drag(right - 3, y, (left - right) / 2, 0)
    t.same(spanOf((await storedNotes(page))[0]), [spanOf(sung[0])[0], 0.5])
    const roll = await page.locator('.roll canvas').boundingBox()
    await drag(left + 2, roll.y + roll.height - 30, 0, 18)
    t.equal((sung[0].force - (await storedNotes(page))[0].force).toFixed(2), '0.50')
    await page.mouse.move(left + 20, y)
    await page.mouse.down()
    await page.mouse.move(left + 20, y - 90)
    await type(page, 'Escape')
    await page.mouse.up()
    t.same(await keysIn(page), SUNG_KEYS)
  })

  await test('the mouse selects several notes, and adds one', async (t) => {
    const { x, y, left, right, rowHeight } = await drawnNote(page)
    await drag(left - 20, y + rowHeight, 2 * (right - left), -6 * rowHeight)
    await press(page, 'Delete')
    t.same(await keysIn(page), [67, 62])
    await page.mouse.dblclick(x - 10, y - 3 * rowHeight)
    t.match((await storedNotes(page))[0], { key: 63, startSeconds: 0.25, endSeconds: 0.75 })
  })

  await test('a drag along the bars loops that stretch', async (t) => {
    const { left, right } = await drawnNote(page)
    await drag(left, (await page.locator('.roll canvas').boundingBox()).y + 12, 2.4 * (right - left), 0)
    await type(page, 'Space')
    for (const key of [64, 60, 64, 60]) await untilHeard(page, key)
    t.match(await page.getByRole('timer').textContent(), /^1\.[123] /, 'it is still in the loop')
    await type(page, 'Space', 'l')
  })

  await test('the grid follows the tempo, the swing and the bar line, and sung notes stay', async (t) => {
    await page.getByRole('textbox', { name: 'Tempo' }).fill('90,0')
    await type(page, 'Enter')
    await page.getByLabel('Swing').fill('75')
    await page.getByRole('combobox', { name: 'Key' }).selectOption({ label: 'E♭ major' })
    await page.getByRole('button', { name: 'Bar here' }).click()
    t.match(await stored(page), [{ tempo: [{ bpm: 90 }], swingPercent: 75, keySignature: { sharps: -3 } }])
    t.same(await storedNotes(page), sung)
    await page.getByRole('application').focus()
    await type(page, 'Escape', 'q')
    const [first, second] = await storedNotes(page)
    t.same(
      [first, second].map((note) => (note.startSeconds - sung[0].startSeconds).toFixed(3)),
      ['0.000', '0.500'],
    )
  })
  t.same(troubles, [])
  await page.context().close()

  await t.test('a finger makes every edit, and scrolls where there is no note', async (t) => {
    const phone = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true }
    const { page, troubles } = await openTakes(browser, app.url, phone)
    await addFile(page, sungFile())
    const session = await page.context().newCDPSession(page)
    const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints })
    const swipe = async (x, y, across, down) => {
      await touch('touchStart', { x, y })
      for (const share of [0.5, 0.8, 1]) await touch('touchMove', { x: x + share * across, y: y + share * down })
      await touch('touchEnd')
    }
    const tap = (name) => page.getByRole('button', { name, exact: true }).tap()
    await tap('Next note')
    const { x, y, left, right, rowHeight } = await drawnNote(page)
    await swipe(x, y, 0, -rowHeight)
    await swipe(right - 3, y - rowHeight, right - left, 0)
    t.match((await storedNotes(page))[0], { key: 61, endSeconds: 1 })
    await page.touchscreen.tap(x + (0.5 / 0.38) * (right - left), y - 4 * rowHeight)
    await tap('Split')
    await tap('Semitone down')
    t.same(await keysIn(page), [61, 63, 63, 67, 62])
    await tap('Add')
    t.equal((await keysIn(page)).length, 6)
    await tap('Delete')
    await tap('Undo')
    await tap('Previous note')
    await tap('Join')
    t.equal((await keysIn(page)).length, 5)
    const force = await page.getByRole('slider', { name: 'Force' }).boundingBox()
    await page.touchscreen.tap(force.x + force.width - 2, force.y + force.height / 2)
    t.ok((await storedNotes(page)).some((note) => note.force === 1))

    const scrolled = () =>
      page.getByRole('application').evaluate(({ scrollTop, scrollWidth }) => ({ scrollTop, scrollWidth }))
    const before = await scrolled()
    await touch('touchStart', { x: 150, y, id: 0 }, { x: 200, y, id: 1 })
    for (const far of [220, 260, 300]) await touch('touchMove', { x: 150, y, id: 0 }, { x: far, y, id: 1 })
    await touch('touchEnd')
    t.ok((await scrolled()).scrollWidth > 1.3 * before.scrollWidth, 'a pinch zooms')
    await swipe(x, y + rowHeight, 0, -100)
    await page.waitForFunction((top) => document.querySelector('.roll').scrollTop > top + 30, before.scrollTop)
    t.same(troubles, [])
  })
})
