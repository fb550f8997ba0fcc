import { execFileSync, spawn } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { launch } from 'puppeteer-core'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { readMidiFile } from '#src/formats/midi/read.js'
import { readMono } from '#src/node/audio-files/read.js'
import { ears } from '#test/browser-stand-ins.js'
import { serveApp } from '#test/browser.js'
import { childEnv, needs, scratchFolder } from '#test/cli.js'
import { until } from '#test/http.js'
import { centsFrom, rmsDb } from '#test/listen.js'
import { SUNG_KEYS, sungFile, untilHeard } from '#test/takes-page.js'

const home = scratchFolder()
const socket = join(home, 'sound')
const env = childEnv({
  HOME: home, XDG_RUNTIME_DIR: home, XDG_CONFIG_HOME: home, PULSE_SERVER: `unix:${socket}`,
  MOZ_REMOTE_SETTINGS_DEVTOOLS: '1',
})
/** Puppeteer's own waits and clicks need screen refreshes, which stop if Firefox covers the tab. */
const POLLED = { polling: 100 }
/** These end a hang, and are no measure of speed. */
const LONGEST_STEP_MS = 90_000
const LONGEST_MS = 300_000
const PREFERENCES = {
  'browser.download.folderList': 2,
  'browser.download.dir': home,
  'browser.download.alwaysOpenPanel': false,
  // No updates, telemetry or other requests of its own.
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'extensions.update.enabled': false,
  'dom.push.connection.enabled': false,
}

t.test('Firefox opens a file, plays it, keeps it and exports it', needs('firefox-esr', 'pulseaudio'), async (t) => {
  // Firefox starts no sound without an output, so it gets a server with one that goes nowhere.
  const modules = ['module-null-sink', `module-native-protocol-unix auth-anonymous=1 socket=${socket}`]
  const flags = ['-n', '--exit-idle-time=-1', '--use-pid-file=no', ...modules.flatMap((module) => ['-L', module])]
  const server = spawn('pulseaudio', flags, { env, stdio: 'ignore' })
  t.teardown(() => server.kill('SIGKILL'))
  const app = await serveApp()
  t.teardown(app.stop)
  const executablePath = execFileSync('sh', ['-c', 'command -v firefox-esr'], { encoding: 'utf8' }).trim()
  // Firefox is killed rather than asked to close, which it may never do. That also fails whatever waits for it.
  const ended = new AbortController()
  const deadline = setTimeout(() => ended.abort(), LONGEST_MS)
  t.teardown(() => {
    clearTimeout(deadline)
    ended.abort()
  })
  const browser = await launch({
    browser: 'firefox', executablePath, env, extraPrefsFirefox: PREFERENCES, userDataDir: scratchFolder(),
    signal: ended.signal, timeout: LONGEST_STEP_MS, protocolTimeout: LONGEST_STEP_MS,
  })

  const page = await browser.newPage()
  const troubles = []
  page.on('pageerror', ({ message }) => troubles.push(message))
  page.setDefaultTimeout(LONGEST_STEP_MS)
  await page.setViewport({ width: 1366, height: 768 })
  await page.evaluateOnNewDocument(ears)
  await page.goto(`${app.url}#takes`)
  const says = (text) => page.waitForFunction((text) => document.body.innerText.includes(text), POLLED, text)
  const click = async (selector) => {
    const { x, y } = await (await page.waitForSelector(selector)).clickablePoint()
    await page.mouse.click(x, y)
  }
  const press = (name) => click(`button[aria-label="${name}"]`)
  await page.waitForSelector('.takes:not([inert])')
  await (await page.$('.adders input')).uploadFile(sungFile())
  await says('4 notes')
  await says('Saved')
  await page.reload()
  await page.waitForSelector('.takes:not([inert])')
  await says('4 notes')

  await press('Loop')
  await press('Play')
  await untilHeard(page, SUNG_KEYS[2])
  await press('Stop')

  async function exported(kind, name) {
    await press('Export')
    await click(`dialog button ::-p-text(${kind})`)
    const path = join(home, name)
    await until(`${name} is saved`, () => existsSync(path) && readFileSync(path).length > 0)
    await page.bringToFront()
    return path
  }
  const { tracks } = readMidiFile(readFileSync(await exported('MIDI', 'line.mid')), 'line')
  t.same(tracks[0].notes.map(({ key }) => key), SUNG_KEYS)
  const mix = await readMono(await exported('Mix', 'line.wav'))
  t.ok(rmsDb(mix, 1.4, 1.6) > -40)
  t.ok(Math.abs(centsFrom(mix, 1.5, keyToHz(SUNG_KEYS[2]))) < 10)
  t.same(troubles, [])
})
