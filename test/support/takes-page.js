/* global document, getComputedStyle, indexedDB, window */
// Drives the Takes screen as a user does, and reads what it has stored, drawn and played.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { keyToHz } from '#src/dsp/units.js'
import { encodeWav } from '#src/formats/audio/wav-encoding.js'
import { hear, press } from './app-page.js'
import { ears } from './browser-stand-ins.js'
import { openPage } from './browser.js'
import { scratchFolder } from './cli.js'
import { until } from './http.js'
import { partialDb } from './listen.js'
import { syllables, voiceOf } from './midi.js'

export const SUNG_KEYS = [60, 64, 67, 62]

/** Four notes, half a second apart from 0.3 s, which are too few to give a project another tempo than 120. */
export function sungFile(name = 'line.wav') {
  const { samples, sampleRateHz } = voiceOf(syllables(SUNG_KEYS, { everySeconds: 0.5, gapSeconds: 0.12 }))
  const path = join(scratchFolder(), name)
  writeFileSync(path, encodeWav([samples], sampleRateHz, 'int16'))
  return path
}

export const ready = (page) => page.locator('.takes:not([inert])').waitFor()

export async function openTakes(browser, url, { standIns = [], ...options } = {}) {
  const opened = await openPage(browser, `${url}#takes`, { standIns: [ears, ...standIns], ...options })
  await ready(opened.page)
  return opened
}

export async function openTab(context, url) {
  const page = await context.newPage()
  await page.goto(`${url}#takes`)
  await ready(page)
  return page
}

export const chooseFile = (page, file) => page.getByLabel('Add file').setInputFiles(file)
export const trackNames = (page) => page.locator('.tracks li b').allTextContents()

export async function addFile(page, file) {
  const before = (await trackNames(page)).length
  await chooseFile(page, file)
  await until('the file is a track', async () => (await trackNames(page)).length > before)
}

/** The stored projects, the latest first, once every change is saved. */
export async function stored(page) {
  await page.locator('.saved', { hasText: /^Saved$/ }).waitFor({ state: 'attached' })
  return page.evaluate(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)))
    const database = await done(indexedDB.open('scatsynth-takes'))
    const store = database.transaction('records').objectStore('records')
    const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())])
    database.close()
    const piece = (id) => values[keys.findIndex((key) => key[2] === id)]
    return values.filter((_, i) => keys[i][0] === 'project').sort((a, b) => b.savedAtMs - a.savedAtMs).map((entry) => ({
      ...entry.outline,
      tracks: entry.outline.tracks.map((track) => ({ ...track, notes: piece(track.notes) })),
    }))
  })
}

export const storedNotes = async (page, track = 0) => (await stored(page))[0].tracks[track].notes

export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()])
  const path = join(scratchFolder(), download.suggestedFilename())
  await download.saveAs(path)
  return { name: download.suggestedFilename(), path, bytes: readFileSync(path) }
}

export async function exported(page, kind) {
  await press(page, 'Export')
  return downloaded(page, () => page.getByRole('dialog').getByRole('button', { name: new RegExp(`^${kind}`) }).click())
}

/** Where the selected note is drawn, from the top and bottom rows of pixels, which no pitch line crosses. */
export async function drawnNote(page) {
  await page.evaluate(() => new Promise((resolve) => window.requestAnimationFrame(() => window.setTimeout(resolve))))
  return page.evaluate(() => {
    const canvas = document.querySelector('.roll canvas')
    const { left, top, width: cssWidth } = canvas.getBoundingClientRect()
    const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
    const white = parseInt(getComputedStyle(canvas).getPropertyValue('--text').slice(1), 16)
    const isWhite = (at) => ((data[4 * at] << 16) | (data[4 * at + 1] << 8) | data[4 * at + 2]) === white
    const [xs, ys] = [[], []]
    for (let at = 0, run = 0; at < width * height; at++) {
      run = isWhite(at) ? run + 1 : 0
      if (run < 14) continue
      xs.push((at % width) + 1, (at % width) + 1 - run)
      ys.push(Math.floor(at / width))
    }
    const [x, right] = [Math.min(...xs), Math.max(...xs)].map((pixel) => left + (pixel * cssWidth) / width)
    const [y, bottom] = [Math.min(...ys), Math.max(...ys) + 1].map((pixel) => top + (pixel * cssWidth) / width)
    return { left: x, right, x: (x + right) / 2, y: (y + bottom) / 2, rowHeight: bottom - y + 2 }
  })
}

/** The last moment that went to the speakers, as the level in dB at any frequency. */
export async function hearing(page) {
  const sound = await hear(page)
  const seconds = sound.samples.length / sound.sampleRateHz
  return (hz) => partialDb(sound, seconds - 0.15, seconds - 0.01, hz)
}

/**
 * Waits until a key sounds, and stands 12 dB over the keys a tone to either side.
 * @param strike Sounds a short note again, in case it was missed.
 */
export function untilHeard(page, key, strike) {
  let tries = 0
  return until(`key ${key} sounds`, async () => {
    if (++tries % 20 === 0) await strike?.()
    const dbAt = await hearing(page)
    const [below, own, above] = [-2, 0, 2].map((step) => dbAt(keyToHz(key + step)))
    return own > Math.max(-50, below + 12, above + 12)
  })
}
