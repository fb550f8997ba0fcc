import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { basename, extname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import t from 'tap'
import { userFolder } from '#src/node/files/home.js'
import { press } from '#test/app-page.js'
import { launchChromium, openPage } from '#test/browser.js'
import { ROOT, needs, scatsynth, scratchFolder } from '#test/cli.js'
import { exported } from '#test/takes-page.js'

const SUB_PATH = '/band/our%20app/'
const MOST_FIRST_LOAD_BYTES = 3e6
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }

const folder = join(scratchFolder(), 'site')

/** A host that sends nothing but each file and its type. `sent` lists every file each time that it goes out. */
async function plainHost() {
  const host = { sent: [], isReachable: true }
  const server = createServer(({ url }, response) => {
    if (!host.isReachable) return response.destroy()
    const name = url === SUB_PATH ? 'index.html' : basename(url)
    if (!url.startsWith(SUB_PATH) || !existsSync(join(folder, name))) return response.writeHead(404).end()
    host.sent.push(name)
    response.setHeader('Content-Type', TYPES[extname(name)] ?? 'application/octet-stream')
    return response.end(readFileSync(join(folder, name)))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const close = () => server.close().closeAllConnections()
  return Object.assign(host, { url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`, close })
}

t.test('on a plain host, under a sub-path', needs('chromium'), async (t) => {
  scatsynth(['db', 'install', join(ROOT, 'sample-db/flute.db'), '--name', 'my fife'])
  mkdirSync(userFolder('presets'), { recursive: true })
  writeFileSync(join(userFolder('presets'), 'march.json'), '{ "settings": { "instrument": "my fife" } }')
  t.equal(scatsynth(['web', '-o', folder]).status, 0)
  const [host, browser] = await Promise.all([plainHost(), launchChromium()])
  t.teardown(() => Promise.all([host.close(), browser.close()]))
  const { page, troubles } = await openPage(browser, host.url)
  const sounds = () => page.waitForFunction(() => document.querySelector('.output .meter')?.ariaValueNow > -40)
  await press(page, 'Hear the demo voice')
  await sounds()
  await page.evaluate(() => navigator.serviceWorker.ready)
  const firstLoadBytes = host.sent.reduce((sum, name) => sum + gzipSync(readFileSync(join(folder, name))).length, 0)
  t.ok(firstLoadBytes <= MOST_FIRST_LOAD_BYTES, `the first load, with its offline copy, is ${firstLoadBytes} bytes`)

  host.isReachable = false
  await page.goto(`${host.url}#takes`)
  await page.reload()
  await press(page, 'Try the demo')
  await page.getByText(/^\d\d notes$/).first().waitFor()
  t.ok((await exported(page, 'Mix')).bytes.length > 1e6, 'Takes works offline without having been opened')
  await page.getByRole('link', { name: 'Play' }).click()
  host.isReachable = true

  await press(page, 'Setup')
  await press(page, 'Fetch it all')
  await page.getByText('now work offline').waitFor()
  host.close()
  await page.reload()
  await press(page, 'Hear the demo voice')
  await page.getByLabel('Preset', { exact: true }).selectOption('march')
  await page.locator('.instrument :checked', { hasText: 'my fife' }).waitFor({ state: 'attached' })
  await sounds()
  t.same(troubles, [])
})
