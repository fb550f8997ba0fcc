import { readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { axeFaults, launchChromium, openPage, overflowOf, startServing } from '#test/browser.js'
import { needs, scatsynth } from '#test/cli.js'
import { until } from '#test/http.js'
import { MARKUP, buildInstrument } from '#test/page-fixtures.js'

const templatesOf = (database) => JSON.parse(scatsynth(['db', 'show', database, '--json']).stdout).templates

t.test('the editor on a real database', needs('chromium'), async (t) => {
  const { folder, recordings, database } = await buildInstrument()
  const editor = await startServing(['db', 'edit', database])
  t.teardown(editor.stop)
  const browser = await launchChromium()
  t.teardown(() => browser.close())
  const { page, troubles } = await openPage(browser, editor.url)
  const marker = (name) => page.getByRole('slider', { name, exact: true })
  const secondsOf = async (name) => Number(await marker(name).getAttribute('aria-valuenow'))
  const shows = (selector, hasText) => page.locator(selector, { hasText }).waitFor()
  const loaded = () =>
    until('both sounds are there', async () => (await page.locator('.lanes[aria-busy=false]').count()) === 2)
  await loaded()

  await t.test('maps the templates by pitch, with their names as text', async (t) => {
    const dots = await page.getByRole('listbox').getByRole('option').all()
    const labels = await Promise.all(dots.map((dot) => dot.getAttribute('aria-label')))
    t.same(
      labels.map((label) => label.split(',')[0]),
      ['A3', 'C4', 'E4'],
    )
    const [a, c, e] = await Promise.all(dots.map(async (dot) => (await dot.boundingBox()).x))
    t.ok(Math.abs((c - a) / (e - c) - 3 / 4) < 0.01, 'three semitones, then four')
    t.equal(await page.textContent('#name'), MARKUP)
    t.equal(await page.textContent('#source'), `middle ${MARKUP}.wav`)
    t.equal(await page.locator('.injected').count(), 0)
  })

  await t.test('plays the recording and then the resynthesis', async (t) => {
    await page.evaluate(() => {
      const { start } = AudioBufferSourceNode.prototype
      window.started = []
      AudioBufferSourceNode.prototype.start = function (atSeconds, offsetSeconds, seconds) {
        const middle = Math.round((offsetSeconds + 0.5) * this.buffer.sampleRate)
        const samples = this.buffer.getChannelData(0).subarray(middle, middle + this.buffer.sampleRate)
        window.started.push({
          atSeconds,
          seconds,
          levelDb: 10 * Math.log10(samples.reduce((sum, x) => sum + x * x, 0) / samples.length),
        })
        start.call(this, atSeconds, offsetSeconds, seconds)
      }
    })
    await page.keyboard.press('3')
    await until('both are set going', () => page.evaluate(() => window.started.length === 2))
    const [recording, resynthesis] = await page.evaluate(() => window.started)
    t.ok(resynthesis.atSeconds > recording.atSeconds + recording.seconds)
    t.ok(
      recording.levelDb > -25 && Math.abs(resynthesis.levelDb - recording.levelDb) < 1.5,
      `${recording.levelDb}, ${resynthesis.levelDb} dB`,
    )
    await page.getByRole('button', { name: 'In turn', pressed: false }).waitFor()
  })

  await t.test('moves a marker as far as it is dragged, and undoes that in one step', async (t) => {
    const boxOf = (name) => marker(name).locator('span').boundingBox()
    const [before, startSeconds, endSeconds] = await Promise.all(['Loop start', 'Start', 'End'].map(secondsOf))
    const pixelsPerSecond =
      ((await marker('End').boundingBox()).x - (await marker('Start').boundingBox()).x) / (endSeconds - startSeconds)
    const { x, y } = await boxOf('Loop start')
    await page.mouse.move(x + 10, y + 10)
    await page.mouse.down()
    await page.mouse.move(x + 10 + 0.2 * pixelsPerSecond, y + 10, { steps: 4 })
    await page.mouse.up()
    t.ok(Math.abs((await secondsOf('Loop start')) - before - 0.2) < 0.005)
    await shows('#progress', '1 template changed')
    await page.keyboard.press('Control+z')
    t.equal(await secondsOf('Loop start'), before)
    t.ok(await page.getByRole('button', { name: 'Save' }).isDisabled())
  })

  await t.test('zooms in on a marker, and leaves room on both sides of it', async (t) => {
    await marker('Start').focus()
    for (let presses = 0; presses < 3; presses++) await page.keyboard.press('=')
    const [track, start] = await Promise.all([page.locator('#track').boundingBox(), marker('Start').boundingBox()])
    t.ok(Math.abs((start.x + start.width / 2 - track.x) / track.width - 0.25) < 0.01)
    await page.keyboard.press('0')
  })

  await t.test('saves edits made by keyboard, and a later build keeps them', async (t) => {
    await page.getByLabel('Loop start in seconds').fill('0.7')
    await page.getByLabel('Loop end in seconds').fill('1.2')
    await marker('Loop end').focus()
    for (const key of ['PageUp', 'ArrowLeft', 'Shift+ArrowRight']) await page.keyboard.press(key)
    await page.getByRole('slider', { name: 'Dynamics' }).fill('0.9')
    await page.getByRole('listbox').focus()
    await page.keyboard.press('ArrowRight')
    await page.getByLabel('Leave out').check()
    await page.keyboard.press('Control+s')
    await shows('#summary', '2 templates')
    const recipePath = /recipe, (.*)$/.exec(await page.textContent('#notices'))[1]

    const [{ notes }] = JSON.parse(readFileSync(recipePath, 'utf8')).sources
    t.match(
      notes.find(({ file }) => file.startsWith('middle')),
      { dynamics: 0.9, loopStartSeconds: 0.7, loopEndSeconds: 1.291 },
    )
    const rebuilt = join(folder, 'rebuilt.db')
    t.equal(scatsynth(['db', 'build', recordings, '-o', rebuilt]).status, 0)
    t.match(templatesOf(database), { length: 2, 1: { source: `middle ${MARKUP}.wav`, dynamics: 0.9 } })
    t.same(templatesOf(rebuilt), templatesOf(database))
  })

  await t.test('is accessible, and fits a laptop and a tablet', async (t) => {
    await loaded()
    for (const [width, height] of [
      [1024, 768],
      [820, 1180],
      [1366, 768],
    ]) {
      await page.setViewportSize({ width, height })
      t.same(await overflowOf(page), { across: 0, down: 0 }, `${width} by ${height}`)
    }
    t.same(await axeFaults(page), [])
    t.same(troubles, [])
    t.equal(await editor.stop(), 0)
  })

  await t.test('names a missing recording, and still saves its labels', async (t) => {
    renameSync(join(recordings, `middle ${MARKUP}.wav`), join(folder, 'elsewhere.wav'))
    const again = await startServing(['db', 'edit', database])
    t.teardown(again.stop)
    await page.goto(again.url)
    await shows('#missing', `1 recording missing: middle ${MARKUP}.wav`)
    await page.getByRole('option', { name: /recording missing/ }).click()
    await loaded()
    t.equal(await page.textContent('#resynthesis-failure'), '')
    t.ok(await page.getByLabel('Pitch in Hz').isDisabled())
    await page.getByRole('slider', { name: 'Attack' }).fill('0.77')
    await page.getByRole('button', { name: 'Save' }).click()
    await shows('#notices', 'Saved')
    t.equal(templatesOf(database)[1].attack, 0.77)
    t.equal(await page.locator('.injected').count(), 0)
  })
})
