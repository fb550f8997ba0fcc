/* global document, window */
// Working the app's page, and listening to it through the `ears` stand-in.
import { keyToHz } from '#src/dsp/units.js'
import { axeFaults, overflowOf } from './browser.js'
import { until } from './http.js'
import { centsFrom, partialDb } from './listen.js'

const SIZES = { phone: [390, 844], tablet: [820, 1180], laptop: [1366, 768] }

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click()
export const choose = (page, name, option) => page.getByRole('combobox', { name, exact: true }).selectOption(option)
export const says = (page, text) => page.getByText(text).first().waitFor()
/** Matches a clock that shows this many seconds, from 1 to 9, or more: a busy machine may never show the one. */
const clockPast = (seconds) => new RegExp(`0:0[${seconds}-9]|0:[1-5]\\d|[1-9]:\\d\\d`)
export const untilClock = (locator, seconds) => locator.filter({ hasText: clockPast(seconds) }).waitFor()

export async function hear(page) {
  const { samples, sampleRateHz } = await page.evaluate(() => window.hear())
  return { samples: Float32Array.from(samples), sampleRateHz }
}

/** Whether the sound is a note within 5 cents of the key: it has that partial, and none an octave under it. */
export function isNote(sound, key, seconds = 0.17) {
  const levelDb = (hz) => partialDb(sound, seconds - 0.15, seconds + 0.15, hz)
  const hz = keyToHz(key)
  return levelDb(hz) > Math.max(-60, levelDb(hz / 2) + 20) && Math.abs(centsFrom(sound, seconds, hz, 32)) < 5
}
export const hears = (page, key) => until(`the output plays key ${key}`, async () => isNote(await hear(page), key))

/** Holds the page to axe, and to the window at three sizes. Only a phone may scroll, and only down. */
export async function checkLook(t, page, screen) {
  t.same(await axeFaults(page), [], screen)
  for (const [size, [width, height]] of Object.entries(SIZES)) {
    await page.setViewportSize({ width, height })
    const { across, down } = await overflowOf(page)
    t.same([across, size === 'phone' ? 0 : down], [0, 0], `${screen} fits a ${size}`)
  }
}

/** The controls that a long notice would lie over, at each of the three sizes. */
export async function coveredByNotice(page) {
  const covered = []
  for (const [size, [width, height]] of Object.entries(SIZES)) {
    await page.setViewportSize({ width, height })
    const names = await page.evaluate(() => {
      window.scrollTo(0, 0)
      const notice = Object.assign(document.createElement('p'), { textContent: 'A notice of some length. '.repeat(5) })
      document.querySelector('#notices').prepend(notice)
      const over = notice.getBoundingClientRect()
      notice.remove()
      return [...document.querySelectorAll('a, button:not(.say), select, input')].filter((control) => {
        const { left, right, top, bottom } = control.getBoundingClientRect()
        return right > over.left && left < over.right && bottom > over.top && top < over.bottom
      }).map((control) => control.ariaLabel ?? control.textContent)
    })
    covered.push(...names.map((name) => `${name}, on a ${size}`))
  }
  return covered
}
