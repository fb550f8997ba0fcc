// The manual's links and pictures.
import { existsSync, readFileSync, readdirSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import t from 'tap'
import { ROOT } from '#test/cli.js'

const inFolder = (folder) => readdirSync(join(ROOT, folder)).map((name) => join(ROOT, folder, name))
const pages = [...inFolder('.'), ...inFolder('docs')].filter((path) => path.endsWith('.md'))
const proseOf = (page) => readFileSync(page, 'utf8').replace(/```[^]*?```/g, '')
const anchorsOf = (page) => [...proseOf(page).matchAll(/^#+ (.*)/gm)]
  .map(([, title]) => title.toLowerCase().replace(/[^\w -]/g, '').replaceAll(' ', '-'))
const links = pages.flatMap((page) => [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
  .map(([, path, anchor]) => ({ page, target: path === '' ? page : join(dirname(page), path), anchor })))

t.test('every link leads to a page, a heading or a picture', async (t) => {
  t.ok(links.length > 50)
  const dead = links.filter(({ target, anchor }) =>
    !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)))
  t.same(dead.map(({ page, target, anchor }) => `${relative(ROOT, page)}: ${relative(ROOT, target)}#${anchor}`), [])
})

t.test('the README leads to every page, and every picture is shown', async (t) => {
  const isLinked = (path, from) => links.some(({ page, target }) => target === path && (!from || page === from))
  t.same(inFolder('docs').filter((path) => path.endsWith('.md') && !isLinked(path, join(ROOT, 'README.md'))), [])
  t.same(inFolder('docs/images').filter((path) => !isLinked(path)), [])
})
