import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync } from 'fflate'
import t from 'tap'
import { readMidiFile } from '#src/formats/midi/read.js'
import { encodeMidiScore } from '#src/formats/midi/write.js'
import { decodeProject } from '#src/formats/project.js'
import { press, says, untilClock } from '#test/app-page.js'
import { loopbackCable, noStore, watchMicrophone } from '#test/browser-stand-ins.js'
import { crash, launchChromium, serveApp } from '#test/browser.js'
import { needs, scatsynth, scratchFolder } from '#test/cli.js'
import { until } from '#test/http.js'
import { note, scoreOf } from '#test/scores.js'
import {
  SUNG_KEYS, addFile, downloaded, exported, openTab, openTakes, ready, stored, storedNotes, sungFile, trackNames,
  untilHeard,
} from '#test/takes-page.js'

const ROUND_TRIP_SECONDS = 0.08
const keysOf = (notes) => notes.map(({ key }) => key)
const untilTracks = (page, count) => until('the take is a track', async () => (await trackNames(page)).length === count)
const untilTime = (page, seconds) => untilClock(page.getByRole('timer'), seconds)

async function rename(page, name) {
  await page.getByLabel('Project name').fill(name)
  await page.keyboard.press('Enter')
}

/** Runs in the page. These records are what users have: never change them. */
async function storeVersion1() {
  const opening = indexedDB.open('scatsynth-takes')
  await new Promise((resolve) => (opening.onsuccess = resolve))
  const store = opening.result.transaction('records', 'readwrite').objectStore('records')
  const outline = {
    name: 'Song', seconds: 1,
    tempo: [{ seconds: 0, beat: 0, bpm: 120 }], meter: { count: 4, unit: 4 }, swingPercent: 50,
    tracks: [{ name: 'Old', notes: 'n', settings: { instrument: 'trumpet' }, levelDb: 0, isMuted: false }],
  }
  const notes = [{ key: 69, startSeconds: 0, endSeconds: 1, force: 0.7, attack: 0.5, slurred: false, curves: {} }]
  store.put({ formatVersion: 1, id: 'p', revision: 1, savedAtMs: 0, outline }, ['project', 'p'])
  store.put(notes, ['piece', 'p', 'n'])
  await new Promise((resolve) => (store.transaction.oncomplete = resolve))
}

t.test('recording, and keeping the work', needs('chromium'), async (t) => {
  const file = sungFile()
  const app = await serveApp()
  t.teardown(app.stop)
  const browser = await launchChromium({ microphone: file })
  t.teardown(() => browser.close())
  const test = (name, options, run) => t.test(name, async (t) => {
    const { page, troubles } = await openTakes(browser, app.url, options)
    await run(t, page)
    t.same(troubles, [])
    await page.context().close()
  })

  const watched = { standIns: [watchMicrophone] }
  await test("a take is counted in, has its voice's notes, and outlasts a reload", watched, async (t, page) => {
    await page.evaluate(() => {
      const timer = document.querySelector('[role=timer]')
      const watcher = new MutationObserver(() => (window.hasCounted ||= /^[1-4] Count-in/.test(timer.textContent)))
      watcher.observe(timer, { subtree: true, characterData: true, childList: true })
    })
    await page.getByRole('button', { name: 'Record', exact: true }).dblclick()
    await page.waitForFunction(() => window.hasCounted)
    await untilTime(page, 3)
    await press(page, 'Stop')
    await untilTracks(page, 1)
    t.equal(await page.evaluate(() => window.track.readyState), 'ended', 'the microphone is let go')
    const notes = await storedNotes(page)
    t.same(SUNG_KEYS.filter((key) => !keysOf(notes).includes(key)), [], 'each sung key is there')

    const voicePath = join(scratchFolder(), 'voice.wav')
    writeFileSync(voicePath, unzipSync((await exported(page, 'Project')).bytes)['voice-1.wav'])
    const { stdout } = scatsynth(['midi', voicePath, '-o', '-'], { encoding: 'buffer' })
    t.same(keysOf(readMidiFile(stdout, 'voice').tracks[0].notes), keysOf(notes), 'as on the command line')

    await page.reload()
    await ready(page)
    t.same(await trackNames(page), ['Take 1'])
    await press(page, 'Hear the voice')
    await press(page, 'Loop')
    await press(page, 'Play')
    await untilHeard(page, 67)
  })

  await test('a take sung to a backing lines up with it', { standIns: [loopbackCable] }, async (t, page) => {
    await page.evaluate((seconds) => {
      const pair = 'Fake Default Audio Input to Fake Default Audio Output'
      localStorage.setItem('scatsynth 1 round trips', JSON.stringify({ [pair]: seconds }))
    }, ROUND_TRIP_SECONDS)
    await page.reload()
    await ready(page)
    await addFile(page, file)
    await press(page, 'Mute line')
    await page.getByLabel('Backing', { exact: true }).setInputFiles(file)
    await untilTracks(page, 2)
    await page.getByLabel('Play along').uncheck()
    await press(page, 'Record')
    await untilTime(page, 3)
    await page.getByText('measured round trip, 80 ms').waitFor()
    await press(page, 'Record')
    await untilTracks(page, 3)
    const [backing, take] = [await storedNotes(page, 0), await storedNotes(page, 1)]
    const lateMs = backing.flatMap(({ key, startSeconds }) =>
      take.filter((sung) => sung.key === key).map((sung) => Math.round(1000 * (sung.startSeconds - startSeconds))),
    )
    // A stall can lose a note or its start. A wrong round trip would move them all, so the earliest tells.
    t.ok(Math.abs(Math.min(...lateMs)) <= 11, `late by ${lateMs} ms`)
  })

  await test('a take stops at the length limit, and is kept', {}, async (t, page) => {
    const buffer = Buffer.from(encodeMidiScore(scoreOf([note(48, 598, 599)])))
    await addFile(page, { name: 'late.mid', mimeType: 'audio/midi', buffer })
    await press(page, 'Next note')
    await press(page, 'Record')
    await page.getByText('Recording has stopped, since a project holds 10 minutes.').waitFor()
    await untilTracks(page, 2)
    t.equal((await stored(page))[0].seconds.toFixed(1), '600.0')
  })

  await test('a project that was stored in format version 1 opens', {}, async (t, page) => {
    await page.evaluate(storeVersion1)
    await page.reload()
    await ready(page)
    t.same(await trackNames(page), ['Old'])
    await press(page, 'Loop')
    await press(page, 'Play')
    await untilHeard(page, 69)
  })

  await test('a take outlasts a crash, and no other tab takes it before', {}, async (t, page) => {
    await page.getByLabel('Count-in').selectOption({ label: 'None' })
    await press(page, 'Record')
    await untilTime(page, 1)
    const other = await openTab(page.context(), app.url)
    t.same(await trackNames(other), [])
    await page.bringToFront()
    await untilTime(page, 3)
    await crash(page)
    const reopened = await openTab(page.context(), app.url)
    await untilTracks(reopened, 1)
    const [{ seconds, tracks: [{ notes }] }] = await stored(reopened)
    t.ok(seconds > 2.5, `${seconds} s were kept`)
    t.same(SUNG_KEYS.filter((key) => !keysOf(notes).includes(key)), [])
    await reopened.reload()
    await ready(reopened)
    t.same(await trackNames(reopened), ['Take 1'], 'it is recovered once')
  })

  await test('a take that finds no room waits until there is some', {}, async (t, page) => {
    await page.getByLabel('Count-in').selectOption({ label: 'None' })
    await press(page, 'Record')
    await untilTime(page, 1)
    const buffer = Buffer.from(encodeMidiScore(scoreOf(...Array(16).fill([note(48, 0, 1)]))))
    await addFile(page, { name: 'band.mid', mimeType: 'audio/midi', buffer })
    await press(page, 'Stop')
    await says(page, /goes past 16 tracks.* The take is kept/)
    await press(page, 'Remove the track')
    await press(page, 'Projects')
    await page.getByRole('button', { name: /^band 15 tracks/ }).click()
    await untilTracks(page, 16)
    t.equal((await trackNames(page)).at(-1), 'Take 1')
  })

  await test('two tabs follow each other, and a clash keeps both versions', {}, async (t, page) => {
    await addFile(page, file)
    await stored(page)
    const other = await openTab(page.context(), app.url)
    await press(other, 'Next note')
    await press(other, 'Semitone up')
    await rename(other, 'Both')
    await until('the first tab follows', async () => (await page.getByLabel('Project name').inputValue()) === 'Both')
    // The first tab is not told of this change, as if it had come at the same moment as its own.
    await other.evaluate(() => (BroadcastChannel.prototype.postMessage = () => {}))
    await press(other, 'Semitone up')
    await stored(other)
    await press(page, 'Next note')
    await press(page, 'Semitone down')
    await page.getByText('Your version is now "Both (copy)"').waitFor()
    const versions = (await stored(page)).map(({ name, tracks }) => [name, tracks[0].notes[0].key])
    t.same(versions, [['Both (copy)', 60], ['Both', 62]])

    page.on('dialog', (dialog) => dialog.accept())
    await press(page, 'Projects')
    await press(page, 'Delete Both (copy)')
    await page.getByRole('button', { name: 'Delete Both (copy)' }).waitFor({ state: 'detached' })
    await page.getByRole('button', { name: /^Both 1 track/ }).click()
    await untilTracks(page, 1)
    t.same((await stored(page)).map(({ name }) => name), ['Both'])
  })

  async function checkDownload(t, page, words) {
    await addFile(page, file)
    await page.getByRole('alert').filter({ hasText: words }).waitFor()
    const { bytes } = await downloaded(page, () => press(page, 'Download the project'))
    t.match((await decodeProject(bytes, 'file')).tracks, [{ notes: SUNG_KEYS.map((key) => ({ key })), voice: Object }])
  }

  await test('a full store is said, the work can be downloaded, and saving resumes', {}, async (t, page) => {
    const session = await page.context().newCDPSession(page)
    const origin = new URL(app.url).origin
    await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 })
    await checkDownload(t, page, 'storage is full')
    await session.send('Storage.overrideQuotaForOrigin', { origin })
    await rename(page, 'Room at last')
    t.same(keysOf(await storedNotes(page)), SUNG_KEYS)
    t.equal(await page.getByText('storage is full').count(), 0)
  })

  await test('a refused store is said too', { standIns: [noStore] }, (t, page) => checkDownload(t, page, 'refuses'))
})
