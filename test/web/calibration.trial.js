import { join } from 'node:path'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { press } from '#test/app-page.js'
import { launchChromium, openPage, serveApp } from '#test/browser.js'
import { needs, scratchFolder } from '#test/cli.js'
import { writeSinging } from '#test/page-fixtures.js'

t.test("the app's calibration finds the singer's range and levels, and keeps them", needs('chromium'), async (t) => {
  const notes = [
    { startSeconds: 1, endSeconds: 3, pitchHz: keyToHz(48), levelDb: -36 },
    { startSeconds: 4, endSeconds: 6, pitchHz: keyToHz(64), levelDb: -16 },
  ]
  const microphone = await writeSinging(join(scratchFolder(), 'singer.wav'), notes, { noiseDb: -70 })
  const [app, browser] = await Promise.all([serveApp(), launchChromium({ microphone })])
  t.teardown(() => Promise.all([app.stop(), browser.close()]))
  const { page, troubles } = await openPage(browser, app.url)

  for (const name of ['Start singing', 'Setup', 'Calibrate']) await press(page, name)
  await page.getByText('1 of 5: Stay quiet').waitFor()
  for (const name of ['Cancel', 'Calibrate']) await press(page, name)
  await page.getByText('5 of 5').waitFor()
  const summary = await page.getByText(/^You sing .* dB/).textContent()
  t.match(summary, /^You sing C3 to E4, from −3[5-7] to −1[5-7] dB/)
  await press(page, 'Done')
  await page.waitForFunction(() => document.querySelector('.output .meter').ariaValueNow > -40)

  await page.reload()
  await press(page, 'Setup')
  await page.getByText(summary).waitFor()
  await press(page, 'Forget')
  await page.getByText('Sing for 25 seconds').waitFor()
  t.same(troubles, [])
})
