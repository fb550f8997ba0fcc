import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync } from 'fflate'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { decodeMono } from '#src/formats/audio/recording.js'
import { checkLook, choose, coveredByNotice, hear, hears, isNote, press, says, untilClock } from '#test/app-page.js'
import { ears, loopbackCable, midiPorts, watchMicrophone } from '#test/browser-stand-ins.js'
import { launchChromium, openPage, serveApp } from '#test/browser.js'
import { needs, scratchFolder } from '#test/cli.js'
import { until } from '#test/http.js'
import { peakOf } from '#test/listen.js'
import { MARKUP, writeSinging } from '#test/page-fixtures.js'
import { stored, trackNames } from '#test/takes-page.js'

/** A third of a semitone sharp of A3, so that snapping shows. */
const SUNG_KEY = 57.3

t.test('the app', needs('chromium'), async (t) => {
  const note = { startSeconds: 0.5, endSeconds: 3.5, pitchHz: keyToHz(SUNG_KEY), levelDb: -20, vowel: 'a' }
  const microphone = await writeSinging(join(scratchFolder(), `${MARKUP}.wav`), [note], { noiseDb: -70 })
  const [app, browser] = await Promise.all([serveApp(), launchChromium({ microphone })])
  t.teardown(() => Promise.all([app.stop(), browser.close()]))
  const { page, troubles } = await openPage(browser, app.url, { standIns: [ears, midiPorts, watchMicrophone] })

  await t.test('one button starts it, and the trumpet plays the sung pitch', async (t) => {
    await says(page, 'headphones')
    await checkLook(t, page, 'the welcome')
    await press(page, 'Start singing')
    await says(page, 'Hearing you')
    await page.getByRole('img', { name: /^A3, (29|30|31) cents sharp$/ }).waitFor()
    await hears(page, SUNG_KEY)
    t.match(await page.evaluate(() => window.track.getSettings()), {
      echoCancellation: false, noiseSuppression: false, autoGainControl: false,
    })
    await checkLook(t, page, 'Play')
    t.same(await coveredByNotice(page), [])
  })

  await t.test('the controls change the sound', async (t) => {
    await choose(page, 'Key', 'C')
    t.ok(await hears(page, 57))
    await choose(page, 'Instrument', 'Flute')
    await choose(page, 'Octave', '+1')
    t.ok(await hears(page, 69))
    await press(page, 'Mute')
    t.ok(await until('it is silent', async () => peakOf((await hear(page)).samples) < 1e-4))
    await press(page, 'Mute')
  })

  await t.test('a MIDI output gets the note, and a knob that is learned moves its setting', async (t) => {
    await page.getByRole('tab', { name: 'MIDI' }).click()
    await press(page, 'Find MIDI ports')
    await choose(page, 'MIDI out', 'Synth')
    const keysOn = () => page.evaluate(() => window.synth.filter(([status]) => status === 0x90).map(([, key]) => key))
    await until('a note is sent', async () => (await keysOn()).length > 0)
    t.same(new Set(await keysOn()), new Set([57]))
    t.match(await page.evaluate(() => window.synth.join(' ')), /^176,101,0 176,100,0 176,6,2 /, 'the bend range first')

    await choose(page, 'MIDI in', 'Pedal')
    await choose(page, 'Setting to control', 'Dry voice')
    await press(page, 'Learn')
    await says(page, 'Move the knob or pedal for Dry voice')
    await page.evaluate(() => window.pedal([0xb0, 21, 0]))
    await says(page, 'Dry voice: CC 21')
    await checkLook(t, page, 'the MIDI tab')
    await page.evaluate(() => window.pedal([0xb0, 21, 127]))
    t.ok(await hears(page, SUNG_KEY), 'the voice is heard under the flute')
    await page.evaluate(() => window.pedal([0xb0, 21, 0]))
    await page.getByRole('tab', { name: 'Sound' }).click()
  })

  await t.test('a take holds the voice and the instrument', async (t) => {
    await press(page, 'Record')
    await untilClock(page.locator('.stage-buttons .record'), 1)
    t.notMatch(await page.getByRole('log').textContent(), 'Recording', 'no notice hides the pitch')
    await untilClock(page.locator('.stage-buttons .record'), 5)
    await press(page, 'Record')
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')])
    const files = unzipSync(readFileSync(await download.path()))
    for (const [name, key] of [['voice.wav', SUNG_KEY], ['instrument.wav', 69]]) {
      const sound = await decodeMono(files[name], name)
      t.ok(Array.from({ length: 40 }, (_, step) => 0.5 + step / 10).some((at) => isNote(sound, key, at)), name)
    }
  })

  await t.test('the take opens in Takes, which silences it, with no note left on', async (t) => {
    await press(page, 'Open in Takes')
    await until('it is a track', async () => (await trackNames(page)).length > 0)
    const [{ tracks }] = await stored(page)
    t.match(tracks, [{ name: 'Take 1', settings: { instrument: 'flute', octave: 1 }, notes: [{ key: 57 }] }])
    await until('it is silent', async () => peakOf((await hear(page)).samples) === 0)
    const statuses = await page.evaluate(() => window.synth.map(([status]) => status))
    t.ok(statuses.lastIndexOf(0x80) > statuses.lastIndexOf(0x90))
    await page.getByRole('link', { name: 'Play' }).click()
    t.ok(await hears(page, 69))
  })

  await t.test('a reload keeps the sound, a preset and the knob, and needs no host', async (t) => {
    await press(page, 'Save or delete a preset')
    await page.keyboard.type('St. Louis Blues\n')
    await says(page, 'Saved the preset')
    await page.evaluate(() => navigator.serviceWorker.ready)
    t.equal(await app.stop(), 0)
    await page.reload()
    await press(page, 'Start singing')
    t.ok(await hears(page, 69))
    t.equal(await page.getByLabel('Preset', { exact: true }).locator(':checked').textContent(), 'St. Louis Blues')
    await page.getByRole('tab', { name: 'MIDI' }).click()
    await says(page, 'Dry voice: CC 21')
    await choose(page, 'Instrument', 'Bass')
    await says(page, 'The instrument "bass" is not on this device yet')
    t.equal(await page.getByLabel('Instrument', { exact: true }).locator(':checked').textContent(), 'Flute')
  })

  await t.test('an unplugged microphone is reported, and found again', async (t) => {
    await page.evaluate(() => window.track.dispatchEvent(new Event('ended')))
    await says(page, 'The microphone has gone')
    await page.evaluate(() => navigator.mediaDevices.dispatchEvent(new Event('devicechange')))
    await says(page, 'Hearing you')
    t.ok(await hears(page, 69))
    t.same(troubles, [])
    await page.context().close()
  })

  const { url, stop } = await serveApp()
  t.teardown(stop)

  await t.test('with the microphone refused, it says what to do, and plays the demo voice or a file', async (t) => {
    const { page, troubles } = await openPage(browser, url, { standIns: [ears, refuseMicrophone] })
    const chooseFile = (file) => page.getByLabel('Use a recording').setInputFiles(file)
    await press(page, 'Start singing')
    await says(page, 'The microphone is blocked. Allow it')
    await chooseFile({ name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('doo bah') })
    await page.getByRole('alert').getByText('notes.txt').waitFor()
    t.equal(await page.locator('.start').textContent(), 'Start singing', 'a bad file is no fault of the microphone')
    await press(page, 'Hear the demo voice')
    await says(page, 'Playing the demo voice')
    t.ok(await until('the trumpet sounds', async () => peakOf((await hear(page)).samples) > 0.03))
    await press(page, 'Stop')
    await chooseFile(microphone)
    await says(page, `Playing ${MARKUP}.wav`)
    t.ok(await hears(page, SUNG_KEY))

    await press(page, 'Record')
    await untilClock(page.locator('.stage-buttons .record'), 2)
    await press(page, 'Record')
    await page.getByRole('link', { name: 'Takes' }).click()
    await press(page, 'Open Take 1 from Play')
    t.ok(await until('it is a track', async () => (await trackNames(page)).includes('Take 1')), 'Takes offers the take')
    t.same(troubles, [])
    await page.context().close()
  })

  await t.test('measures the round trip, and remembers it', async (t) => {
    const { page, troubles } = await openPage(browser, url, { standIns: [loopbackCable] })
    await press(page, 'Setup')
    await press(page, 'Measure')
    const [measuredMs] = /[\d.]+/.exec(await page.getByText(/^Measured/).textContent())
    // A browser may add a block of 3 ms to a loop in its graph.
    t.ok(measuredMs >= 79.9 && measuredMs <= 83, `${measuredMs} ms through a cable of 80`)
    await checkLook(t, page, 'Setup')
    await page.reload()
    await press(page, 'Start singing')
    await press(page, 'Setup')
    await says(page, `Measured: ${measuredMs} ms`)
    t.same(troubles, [])
  })
})

function refuseMicrophone() {
  navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('Denied', 'NotAllowedError'))
}
