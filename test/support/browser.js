/* global document, getComputedStyle */
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { AxeBuilder } from '@axe-core/playwright'
import { chromium } from 'playwright-core'
import { encodeWav } from '#src/formats/audio/wav-encoding.js'
import { readMono } from '#src/node/audio-files/read.js'
import { BIN, childEnv, scratchFolder } from './cli.js'
import { until } from './http.js'

/** Chromium's fake microphone is silent for a file of 24 bits. */
async function as16Bit(path) {
  const { samples, sampleRateHz } = await readMono(path)
  const copy = join(scratchFolder(), 'microphone.wav')
  writeFileSync(copy, encodeWav([samples], sampleRateHz, 'int16'))
  return copy
}

/** Chromium has no microphone, unless a WAV file is given for one to sing over and over. */
export async function launchChromium({ microphone } = {}) {
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim()
  const singer = microphone === undefined ? [] : [
    '--use-fake-ui-for-media-stream', '--use-fake-device-for-media-stream',
    `--use-file-for-fake-audio-capture=${await as16Bit(microphone)}`,
  ]
  const quiet = ['--mute-audio', '--disable-background-networking', '--disable-component-update', '--disable-quic']
  return chromium.launch({ executablePath, args: [...quiet, ...singer] })
}

/**
 * Opens a page, in a context of its own. `troubles` gathers script errors, breaches of the content policy and requests
 * to anywhere else. `standIns` are functions to run in the page before its own code.
 */
export async function openPage(browser, url, { standIns = [], ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options })
  for (const standIn of standIns) await context.addInitScript(standIn)
  const page = await context.newPage()
  const folder = new URL('.', url).href
  const troubles = []
  page.setDefaultTimeout(60_000)
  page.on('pageerror', (error) => troubles.push(error.stack))
  page.on(
    'console',
    (line) => line.type() === 'error' && !line.text().startsWith('Failed to load') && troubles.push(line.text()),
  )
  context.on('request', (request) => {
    if (/^https?:/.test(request.url()) && !request.url().startsWith(folder)) troubles.push(request.url())
  })
  page.on('response', (response) => [403, 404, 500].includes(response.status()) && troubles.push(response.url()))
  await page.goto(url)
  return { page, troubles }
}

export async function crash(page) {
  const session = await page.context().newCDPSession(page)
  session.send('Page.crash').catch(() => {})
  await page.waitForEvent('crash')
}

/** Starts a command that serves a page, and waits for the address that it prints. */
export async function startServing(args) {
  const child = spawn(process.execPath, [BIN, ...args.map(String)], {
    env: childEnv(),
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  const exit = once(child, 'exit')
  let printed = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text))
  const url = await until('it has printed its address', () => {
    if (child.exitCode !== null) throw new Error(`it ended with: ${printed}`)
    return /http:\/\/\S+\//.exec(printed)?.[0]
  })
  const stop = async () => {
    child.kill('SIGINT')
    return (await exit)[0]
  }
  return { url, stop, pid: child.pid }
}

export const serveApp = () => startServing(['web', '--port', 0])

/** What axe finds wrong with the page as it is now, or with a part of it: a line for each element. */
export async function axeFaults(page, selector = 'html') {
  // The pages have no frames, so the legacy mode misses nothing, and it spares a second tab.
  const axe = new AxeBuilder({ page }).setLegacyMode().include(selector).options({ resultTypes: ['violations'] })
  const { violations } = await axe.analyze()
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))
}

/** How far the page reaches beyond the window, in pixels. */
export function overflowOf(page) {
  return page.evaluate(() => {
    const { scrollWidth, clientWidth, scrollHeight, clientHeight } = document.documentElement
    return { across: scrollWidth - clientWidth, down: scrollHeight - clientHeight }
  })
}

/** The mean height, in pixels from the top, of what a canvas has lately painted in a colour of the theme. */
export function paintedHeight(page, selector, property) {
  return page.locator(selector).evaluate((canvas, property) => {
    const wanted = parseInt(getComputedStyle(canvas).getPropertyValue(property).slice(1), 16)
    const { data } = canvas.getContext('2d').getImageData(Math.round(0.8 * canvas.width), 0, 1, canvas.height)
    const colourAt = (row) => (data[4 * row] << 16) | (data[4 * row + 1] << 8) | data[4 * row + 2]
    const rows = Array.from({ length: canvas.height }, (_, row) => row).filter((row) => colourAt(row) === wanted)
    return rows.reduce((sum, row) => sum + row, 0) / rows.length
  }, property)
}
