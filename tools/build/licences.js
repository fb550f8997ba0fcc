import { existsSync, readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './files.js'

const PACKAGE_OF_PATH = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/
const NOTICE_FILE = /^(licen[sc]e|notice|copying)/i

/** @type {(paths: string[]) => Set<string>} */
const packagesOf = (paths) => new Set(paths.flatMap((path) => PACKAGE_OF_PATH.exec(path)?.[1] ?? []))

/**
 * @param {string} name
 * @returns {{ version: string, license?: string, author?: string | { name: string }, dependencies?: object }}
 */
const manifestOf = (name) => JSON.parse(readFileSync(join(ROOT, 'node_modules', name, 'package.json'), 'utf8'))

/**
 * @param {string} name
 * @returns {string}
 */
function noticeOf(name) {
  const folder = join(ROOT, 'node_modules', name)
  const { version, license, author } = manifestOf(name)
  const files = readdirSync(folder).filter((file) => NOTICE_FILE.test(file))
  const heading = `${'='.repeat(80)}\n${name} ${version} (${license}). Its source is in the npm package of that name.`
  const notices = files.map((file) => readFileSync(join(folder, file), 'utf8').trim())
  const holder = typeof author === 'string' ? author : (author?.name ?? 'its authors')
  if (notices.length === 0) notices.push(`Copyright ${holder}. The package has no file of its ${license} licence.`)
  return [heading, ...notices].join('\n\n')
}

/**
 * @param {string[]} inputs The path of every file that went into a bundle.
 * @returns {string} The project's own notices, and then those of each package in the bundle.
 */
export function licencesOf(inputs) {
  const names = packagesOf(inputs)
  // A package that comes minified holds its dependencies too.
  const holders = packagesOf(inputs.filter((path) => path.endsWith('.min.js')))
  for (const holder of holders) {
    for (const name of Object.keys(manifestOf(holder).dependencies ?? {})) {
      if (name.startsWith('@types/') || !existsSync(join(ROOT, 'node_modules', name))) continue
      names.add(name)
      holders.add(name)
    }
  }
  // The WebAssembly holds parts of its compiler's standard library.
  if (inputs.some((path) => path.includes('src/wasm/generated'))) names.add('assemblyscript')
  const own = ['LICENSE', 'NOTICE.md'].map((file) => readFileSync(join(ROOT, file), 'utf8').trim())
  return `${[...own, ...[...names].sort().map(noticeOf)].join('\n\n')}\n`
}
