import { unzipSync } from 'fflate'
import t from 'tap'
import { decodeMono } from '#src/formats/audio/recording.js'
import { readMidiFile } from '#src/formats/midi/read.js'
import { press, says, untilClock } from '#test/app-page.js'
import { noStore } from '#test/browser-stand-ins.js'
import { crash, launchChromium, openPage, serveApp } from '#test/browser.js'
import { needs } from '#test/cli.js'
import { until } from '#test/http.js'
import { peakOf } from '#test/listen.js'
import { SUNG_KEYS, downloaded, stored, sungFile, trackNames } from '#test/takes-page.js'

const takeFiles = async (page) => unzipSync((await downloaded(page, () => press(page, 'Download'))).bytes)

async function record(page, seconds) {
  await press(page, 'Record')
  await untilClock(page.getByRole('button', { name: 'Record', pressed: true }), seconds)
}

t.test("the Play screen's takes", needs('chromium'), async (t) => {
  const [app, browser] = await Promise.all([serveApp(), launchChromium({ microphone: sungFile() })])
  t.teardown(() => Promise.all([app.stop(), browser.close()]))

  await t.test('outlast a crash, with their tempo, until they are deleted', async (t) => {
    const { page: first, troubles } = await openPage(browser, app.url)
    await press(first, 'Start singing')
    await first.getByRole('tab', { name: 'Band' }).click()
    await first.getByRole('spinbutton', { name: 'Tempo' }).fill('87')
    await first.keyboard.press('Tab')
    await press(first, 'Start band')
    await record(first, 3)
    await press(first, 'Record')
    const finished = await takeFiles(first)
    await record(first, 9)
    await crash(first)

    const page = await first.context().newPage()
    page.on('dialog', (dialog) => dialog.accept())
    await page.goto(app.url)
    await page.getByRole('button', { name: 'Delete Take 2' }).waitFor()
    const cut = await takeFiles(page)
    const { samples, sampleRateHz } = await decodeMono(cut['voice.wav'], 'cut')
    t.ok(samples.length > 4 * sampleRateHz && peakOf(samples) > 0.03, `${samples.length / sampleRateHz} s were kept`)
    const keys = readMidiFile(cut['sent.mid'], 'cut').tracks[0].notes.map(({ key }) => key)
    t.same(SUNG_KEYS.filter((key) => !keys.includes(key)), [])

    await press(page, 'Delete Take 2')
    t.same(await takeFiles(page), finished, 'the finished one is as it was')
    await press(page, 'Open in Takes')
    await until('it is a track', async () => (await trackNames(page)).length > 0)
    t.match(await stored(page), [{ name: 'Take 1', tempo: [{ bpm: 87 }] }])
    await page.goto(app.url)
    await page.getByRole('button', { name: 'Delete Take 1' }).waitFor()
    t.same(await page.getByRole('combobox', { name: 'Take' }).locator('option').allTextContents(), ['Take 1'])
    t.same(troubles, [])
    await page.context().close()
  })

  await t.test('can be downloaded when the store is refused, which is said', async (t) => {
    const { page, troubles } = await openPage(browser, app.url, { standIns: [noStore] })
    await press(page, 'Start singing')
    await press(page, 'Record')
    await says(page, 'This browser refuses to store Take 1')
    await press(page, 'Record')
    t.ok(peakOf((await decodeMono((await takeFiles(page))['voice.wav'], 'voice')).samples) > 0.03)
    t.same(troubles, [])
  })
})
