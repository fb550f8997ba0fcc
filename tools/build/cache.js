// Keeps what the compiler made under a hash of its sources, so that no state of the code is compiled twice, whatever
// the branch or the files' dates. `npm ci` empties it.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { ROOT } from './files.js'

const CACHE = join(ROOT, 'node_modules', '.cache', 'scatsynth')
const COMPILER = ['node_modules/assemblyscript/package.json', 'tools/build/assemblyscript.js', 'tools/build/kernels.js']

/** @type {(sources: string[]) => string} */
function hashOf(sources) {
  const hash = createHash('sha256')
  for (const path of [...COMPILER.map((name) => join(ROOT, name)), ...sources]) {
    hash.update(`${relative(ROOT, path)}\0`).update(readFileSync(path))
  }
  return hash.digest('hex')
}

/**
 * @param {string} name Tells apart what is made from the same sources.
 * @param {string[]} sources Every file that the result depends on, besides the compiler.
 * @param {() => Promise<string>} make
 * @returns {Promise<string>}
 */
export async function cached(name, sources, make) {
  const hash = hashOf(sources)
  const path = join(CACHE, `${name}-${hash}`)
  if (existsSync(path)) return readFileSync(path, 'utf8')
  const text = await make()
  // A source that was saved meanwhile may or may not be in the result.
  if (hashOf(sources) !== hash) return text
  mkdirSync(CACHE, { recursive: true })
  // Renamed once whole, since another build may be reading the cache.
  writeFileSync(`${path}.${process.pid}`, text)
  renameSync(`${path}.${process.pid}`, path)
  return text
}
