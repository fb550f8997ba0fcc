import { join } from 'node:path'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { encodeWav } from '#src/formats/audio/wav-encoding.js'
import { checkLook, choose, hear, hears, isNote, press, says, untilClock } from '#test/app-page.js'
import { ears, midiPorts } from '#test/browser-stand-ins.js'
import { launchChromium, openPage, serveApp } from '#test/browser.js'
import { needs, scratchFolder } from '#test/cli.js'
import { until } from '#test/http.js'
import { partialDb, peakOf } from '#test/listen.js'
import { MARKUP, writeSinging } from '#test/page-fixtures.js'
import { stored, trackNames, untilHeard } from '#test/takes-page.js'

const BACKING = { hz: 1234, db: -20 }

t.test("the app's band", needs('chromium'), async (t) => {
  const note = { startSeconds: 0.2, endSeconds: 1.2, pitchHz: keyToHz(57), levelDb: -20 }
  const microphone = await writeSinging(join(scratchFolder(), 'voice.wav'), [note], { noiseDb: -70 })
  const [app, browser] = await Promise.all([serveApp(), launchChromium({ microphone })])
  t.teardown(() => Promise.all([app.stop(), browser.close()]))
  const { page, troubles } = await openPage(browser, app.url, { standIns: [ears, midiPorts] })
  const openTab = (name) => page.getByRole('tab', { name }).click()
  const give = (row, name, buffer) => page.getByRole('group', { name: row, exact: true }).locator('input')
    .setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(buffer) })
  await press(page, 'Start singing')
  await says(page, 'Hearing you')

  await t.test('a learned pedal lays a loop, which plays on at another pitch', async (t) => {
    await openTab('MIDI')
    await press(page, 'Find MIDI ports')
    await choose(page, 'MIDI in', 'Pedal')
    await choose(page, 'Setting to control', 'Loop')
    await press(page, 'Learn')
    await says(page, 'Move the knob or pedal')
    const pedal = () => page.evaluate(() => [127, 0].forEach((value) => window.pedal([0xb0, 80, value])))
    await pedal()
    await says(page, 'Loop: CC 80')
    await openTab('Band')
    await pedal()
    await untilClock(page.getByText('Recording layer 1'), 3)
    await press(page, 'Close loop')
    await choose(page, 'Transpose', '+5')
    t.ok(await hears(page, 62))
    await checkLook(t, page, 'the Band tab')
  })

  await t.test('the loop opens in Takes, at the pitch that it sounds', async (t) => {
    await press(page, 'Edit in Takes')
    await until('it is a track', async () => (await trackNames(page)).length > 0)
    t.match(await stored(page), [{ name: 'Loops', tracks: [{ name: 'Layer 1', notes: [{ key: 62 }] }] }])
    await press(page, 'Loop')
    await press(page, 'Play')
    await untilHeard(page, 62)
    await page.getByRole('link', { name: 'Play' }).click()
  })

  await t.test('a cleared layer comes back with Undo', async (t) => {
    const layer = page.getByRole('group', { name: 'Layer 1' })
    await press(page, 'Clear layer')
    await layer.waitFor({ state: 'detached' })
    await press(page, 'Undo')
    await press(page, 'Play loops')
    t.ok(await hears(page, 62))
    await press(page, 'Clear all')
    await press(page, 'Panic')
  })

  await t.test('the band plays a backing at its own level, and a chart moves the voice', async (t) => {
    const tone = Float32Array.from({ length: 30 * 8000 }, (_, n) => Math.sin((2 * Math.PI * BACKING.hz * n) / 8000))
    await give('Recording', `${MARKUP}.wav`, encodeWav([tone.map((x) => x * 10 ** (BACKING.db / 20))], 8000))
    await says(page, `${MARKUP}.wav`)
    await give('Chord chart', 'wrong.txt', '| H7 |')
    await says(page, 'wrong.txt, ')
    await give('Chord chart', 'vamp.txt', '| Ebm7 |')
    await page.getByRole('spinbutton', { name: 'Tempo' }).fill('180')
    await page.keyboard.press('Tab')
    await press(page, 'Start band')
    await page.getByRole('timer').getByText('E♭m7').waitFor()
    const isAtLevel = async () => Math.abs(partialDb(await hear(page), 0, 0.3, BACKING.hz) - BACKING.db) < 1
    t.ok(await until('the backing sounds', isAtLevel))
    t.ok(await until('A is moved into the chord', async () => {
      const sound = await hear(page)
      return isNote(sound, 56) || isNote(sound, 58)
    }))
    await press(page, 'Stop band')
    t.ok(await until('the backing stops', async () => partialDb(await hear(page), 0, 0.3, BACKING.hz) < -60))
  })

  await t.test('the click sounds with the instrument turned down', async (t) => {
    await page.getByRole('group', { name: 'Recording', exact: true }).getByRole('button').click()
    await openTab('Sound')
    await page.getByLabel('Volume').fill('-60')
    await openTab('Band')
    await says(page, 'Volume down')
    await until('it is silent', async () => peakOf((await hear(page)).samples) < 1e-3)
    await page.getByRole('switch', { name: 'Click' }).click()
    await press(page, 'Start band')
    t.ok(await until('it clicks', async () => peakOf((await hear(page)).samples) > 0.03))
  })

  await t.test('no button moves when the band starts or stops', async (t) => {
    for (const [width, height] of [[390, 844], [820, 1180], [1366, 768]]) {
      await page.setViewportSize({ width, height })
      const places = []
      for (const [name, state] of [['Stop band', 'detached'], ['Start band', 'visible']]) {
        await press(page, name)
        await page.getByRole('timer').waitFor({ state })
        places.push(await page.locator('.pedal').evaluate(({ offsetLeft, offsetTop }) => [offsetLeft, offsetTop]))
      }
      t.same(places[0], places[1], `${width} wide`)
    }
    t.same(troubles, [])
  })
})
