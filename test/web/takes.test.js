// The shortest way through the app. The trials beside this file cover the rest.
import t from 'tap'
import { readMidiFile } from '#src/formats/midi/read.js'
import { launchChromium, serveApp } from '#test/browser.js'
import { needs } from '#test/cli.js'
import { SUNG_KEYS, addFile, exported, openTakes, sungFile, untilHeard } from '#test/takes-page.js'

t.test('a recording is opened, mended from the keyboard, heard and exported', needs('chromium'), async (t) => {
  const [app, browser] = await Promise.all([serveApp(), launchChromium()])
  t.teardown(() => Promise.all([app.stop(), browser.close()]))
  const { page, troubles } = await openTakes(browser, app.url)
  await page.getByLabel('Add file').focus()
  await addFile(page, sungFile())
  for (const key of ['ArrowRight', 'ArrowDown', 'l', 'Space']) await page.keyboard.press(key)
  await untilHeard(page, SUNG_KEYS[0] - 1)
  const { tracks } = readMidiFile((await exported(page, 'MIDI')).bytes, 'line')
  t.same(tracks[0].notes.map(({ key }) => key), SUNG_KEYS.with(0, SUNG_KEYS[0] - 1))
  t.same(troubles, [])
})
