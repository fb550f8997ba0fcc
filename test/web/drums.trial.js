import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { writeSound } from '#src/index.js'
import { userFolder } from '#src/node/files/home.js'
import { readKit } from '#src/node/files/kits.js'
import { checkLook, choose, hear, press, says, untilClock } from '#test/app-page.js'
import { beatbox, repeated } from '#test/beatbox.js'
import { ears } from '#test/browser-stand-ins.js'
import { launchChromium, openPage, serveApp, startServing } from '#test/browser.js'
import { ROOT, needs, scratchFolder } from '#test/cli.js'
import { until } from '#test/http.js'
import { peakOf } from '#test/listen.js'
import { MARKUP } from '#test/page-fixtures.js'
import { addFile, stored, trackNames } from '#test/takes-page.js'

/** Six snares and a rest, which both hosts repeat. */
const microphone = join(scratchFolder(), 'snares.wav')
await writeSound(microphone, beatbox(repeated('snare', 6), { seconds: 4.6 }))

async function learnSnare(page) {
  await page.getByRole('tab', { name: 'Drums' }).click()
  for (const name of ['Kick', 'Closed hi-hat', 'Open hi-hat']) await press(page, name)
  await press(page, 'Learn these sounds')
  await says(page, 'Make your snare 10 times')
  await says(page, 'The kit is learnt')
  await page.locator('[aria-label="Your sounds"] .lit', { hasText: 'Snare' }).waitFor()
}

t.test("play's page learns a kit, which plays and is saved", needs('chromium'), async (t) => {
  const command = ['play', '--input', microphone, '--loop', '--output', 'none', '--ui']
  const [play, browser] = await Promise.all([startServing(command), launchChromium()])
  t.teardown(() => Promise.all([play.stop(), browser.close()]))
  const { page, troubles } = await openPage(browser, play.url)
  await learnSnare(page)
  t.match(await readKit(join(userFolder('kits'), 'kit-1.json')), { sounds: [{ key: 38 }] })
  t.same(troubles, [])
})

t.test('the app learns a kit, fetches the drums only then, and keeps it', needs('chromium'), async (t) => {
  const [app, browser] = await Promise.all([serveApp(), launchChromium({ microphone })])
  t.teardown(() => Promise.all([app.stop(), browser.close()]))
  const { page, troubles } = await openPage(browser, app.url, { standIns: [ears] })
  const hasDrums = () => page.evaluate(async () => {
    const { caches } = globalThis
    const kept = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()))
    return kept.flat().some(({ url }) => url.includes('/drums-'))
  })
  await press(page, 'Start singing')
  await page.getByRole('tab', { name: 'Drums' }).click()
  await choose(page, 'Voice plays', 'Drums')
  t.notOk(await hasDrums())
  await learnSnare(page)
  t.ok(await hasDrums())
  await until('a snare is heard', async () => peakOf((await hear(page)).samples) > 0.1)

  await page.getByRole('tab', { name: 'Band' }).click()
  await page.keyboard.press('l')
  await untilClock(page.getByText('Recording layer 1'), 4)
  await press(page, 'Close loop')
  await press(page, 'Edit in Takes')
  await until('the loop is a track', async () => (await trackNames(page)).length > 0)
  t.match((await stored(page))[0].tracks, [{ isDrums: true, notes: [{ key: 38 }, { key: 38 }] }])
  await until('it is silent', async () => peakOf((await hear(page)).samples) < 1e-3)
  await press(page, 'Loop')
  await press(page, 'Play')
  await until('Takes plays the snare', async () => peakOf((await hear(page)).samples) > 0.03)
  await press(page, 'Stop')

  await addFile(page, microphone)
  const dropped = (await stored(page))[0].tracks.slice(1)
  t.match(dropped, [{ name: 'snares', isDrums: true, voice: String }], 'a dropped recording is heard with the kit')
  t.same(dropped.flatMap(({ notes }) => notes.map(({ key }) => key)), Array(6).fill(38))
  await choose(page, 'Count-in', 'None')
  await press(page, 'Record')
  await untilClock(page.getByRole('timer'), 4)
  await press(page, 'Stop')
  await until('the take is a track', async () => (await trackNames(page)).length === 3)
  t.match((await stored(page))[0].tracks[2], { isDrums: true, notes: [{ key: 38 }, { key: 38 }] }, 'and so is a take')
  await choose(page, 'Voice plays', 'Notes')
  await addFile(page, microphone)
  t.notOk((await stored(page))[0].tracks[3].isDrums, 'unless the voice plays notes')
  await page.getByRole('link', { name: 'Play' }).click()

  page.on('dialog', (warning) => warning.accept())
  await page.reload()
  await press(page, 'Start singing')
  await page.getByRole('tab', { name: 'Drums' }).click()
  await page.locator('.pad', { hasText: 'Snare' }).waitFor()

  const kit = JSON.parse(readFileSync(join(ROOT, 'test', 'drums', 'version-1.json'), 'utf8'))
  kit.sounds[0].name = MARKUP
  await page.getByRole('group', { name: 'Kit', exact: true }).locator('[type=file]')
    .setInputFiles({ name: 'kit.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(kit)) })
  await says(page, MARKUP)
  await checkLook(t, page, 'the Drums tab')
  const [saved] = await Promise.all([page.waitForEvent('download'), press(page, 'Save')])
  t.same(JSON.parse(readFileSync(await saved.path(), 'utf8')), kit)
  await press(page, 'Remove')
  await says(page, 'Teach it your own')
  t.same(troubles, [])
})
