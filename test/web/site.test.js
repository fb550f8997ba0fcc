import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { basename, extname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import t from 'tap'
import { userFolder } from '#src/node/files/home.js'
import { launchChromium, openPage } from '#test/browser.js'
import { ROOT, needs, scatsynth, scratchFolder } from '#test/cli.js'
import { exported } from '#test/takes-page.js'

const SUB_PATH = '/band/our%20app/'
const MOST_FIRST_LOAD_BYTES = 3e6
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }

const folder = join(scratchFolder(), 'site')
const catalogue = () => JSON.parse(readFileSync(join(folder, 'catalogue.json'), 'utf8'))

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

t.test("web -o writes the app with the user's instruments and presets, and the licences", async (t) => {
  t.equal(scatsynth(['db', 'install', join(ROOT, 'sample-db/flute.db'), '--name', 'my fife']).status, 0)
  mkdirSync(userFolder('presets'), { recursive: true })
  writeFileSync(join(userFolder('presets'), 'march.json'), '{ "settings": { "instrument": "my fife" } }')
  writeFileSync(join(userFolder('presets'), 'away.json'), '{ "settings": { "instrument": "./oboe.db" } }')
  const { status, stderr } = scatsynth(['web', '-o', folder])
  t.equal(status, 0)
  t.match(stderr, /the preset "away" is left out.*\n.*trumpet.*my fife/)
  t.same(Object.keys(catalogue().presets).filter((name) => ['march', 'away'].includes(name)), ['march'])
  const licences = readFileSync(join(folder, 'licences.txt'), 'utf8')
  for (const name of ['preact', 'zod', 'mediabunny', 'assemblyscript', '@fontsource-variable/figtree']) {
    t.match(licences, new RegExp(`^${name} \\d`, 'm'))
  }
  t.match(licences, 'Versilian')
  const rows = readFileSync(join(ROOT, 'NOTICE.md'), 'utf8').toLowerCase().split('\n').filter((row) => row[0] === '|')
  const uncredited = [...licences.matchAll(/^(\S+) \d\S* \(+([\w.-]+)/gm)].filter(([, name, licence]) =>
    !rows.some((row) => row.includes(name.replace(/^(@tonaljs).*/, '$1')) && row.includes(licence.toLowerCase())))
  t.same(uncredited.map(([line]) => line), [], 'NOTICE.md names each, with its licence')
})

t.test('on a plain host, under a sub-path', needs('chromium'), async (t) => {
  const [host, browser] = await Promise.all([plainHost(), launchChromium()])
  t.teardown(() => Promise.all([host.close(), browser.close()]))
  const { page, troubles } = await openPage(browser, host.url)
  const press = (name) => page.getByRole('button', { name, exact: true }).click()
  const sounds = () => page.waitForFunction(() => document.querySelector('.output .meter')?.ariaValueNow > -40)
  await press('Hear the demo voice')
  await sounds()
  await page.evaluate(() => navigator.serviceWorker.ready)
  const firstLoadBytes = host.sent.reduce((sum, name) => sum + gzipSync(readFileSync(join(folder, name))).length, 0)
  t.ok(firstLoadBytes <= MOST_FIRST_LOAD_BYTES, `the first load, with its offline copy, is ${firstLoadBytes} bytes`)

  host.isReachable = false
  await page.goto(`${host.url}#takes`)
  await page.reload()
  await press('Try the demo')
  await page.getByText(/^\d\d notes$/).first().waitFor()
  t.ok((await exported(page, 'Mix')).bytes.length > 1e6, 'Takes works offline without having been opened')
  await page.getByRole('link', { name: 'Play' }).click()
  host.isReachable = true

  await press('Setup')
  await press('Fetch it all')
  await page.getByText('now work offline').waitFor()
  host.close()
  await page.reload()
  await press('Hear the demo voice')
  await page.getByLabel('Preset', { exact: true }).selectOption('march')
  await page.locator('.instrument :checked', { hasText: 'my fife' }).waitFor({ state: 'attached' })
  await sounds()
  t.same(troubles, [])
})

t.test('writing it again replaces the app, and nothing else', async (t) => {
  const { file } = catalogue().instruments.find(({ name }) => name === 'my fife')
  writeFileSync(join(folder, 'CNAME'), 'band.test')
  t.equal(scatsynth(['web', '-o', folder, '--built-in']).status, 0)
  t.same([file, 'CNAME'].map((name) => existsSync(join(folder, name))), [false, true])
  t.notOk(Object.keys(catalogue().presets).includes('march'))

  const other = scratchFolder()
  writeFileSync(join(other, 'index.html'), 'my page')
  const refusal = /^scatsynth: The app would replace .*index\.html.*\n$/
  t.match(scatsynth(['web', '-o', other, '--built-in']), { status: 1, stderr: refusal })
  t.same(readdirSync(other), ['index.html'])
  t.match(scatsynth(['web', '-o', other, '--port', 1]), { status: 2, stderr: /--port.*--output/ })
})
