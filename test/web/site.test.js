import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { userFolder } from '#src/node/files/home.js'
import { ROOT, scatsynth, scratchFolder } from '#test/cli.js'

const folder = join(scratchFolder(), 'site')
const catalogue = () => JSON.parse(readFileSync(join(folder, 'catalogue.json'), 'utf8'))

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
