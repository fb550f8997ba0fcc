// Compiles the engine's own TypeScript, from `src/engine/exports/main.ts` down, to one WebAssembly module.
import { readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { CompileError, typesOfExports } from '../assemblyscript.js'
import { cached } from '../cache.js'
import { GENERATED, ROOT, filesIn } from '../files.js'
import { sourcesOfKernel } from '../kernels.js'
import { ENTRY_FILES, RECORDS } from './boundary.js'
import { recordBindings } from './records.js'

const SOURCE = join(ROOT, 'src')
const EXPORTS = join(SOURCE, 'engine', 'exports')
const VECTORS = join(SOURCE, 'wasm', 'vectors.ts')
const ENTRIES = ENTRY_FILES.map((name) => join(EXPORTS, name))
/** The first line of each file that the core reaches. */
export const MARK = '// @core Compiled to WebAssembly, under the rules in docs/core.md.'

/** @type {(path: string) => boolean} */
const isRespelt = (path) =>
  path.startsWith(SOURCE + sep) && !path.startsWith(join(SOURCE, 'wasm') + sep) && dirname(path) !== EXPORTS
/** @type {(path: string) => boolean} */
export const isMarked = (path) => readFileSync(path, 'utf8').startsWith('// @core')

/** @returns {string[]} Every file that the core is made from, found by its mark, which is quicker than parsing. */
function sourcesOfCore() {
  const marked = filesIn('src').filter((path) => isRespelt(path) && isMarked(path))
  const own = [...marked, ...['src/engine/exports', 'src/wasm/runtime'].flatMap(filesIn)]
  const imports = own.flatMap((path) => [...readFileSync(path, 'utf8').matchAll(/\/generated\/(?!core\b)([\w-]+)/g)])
  return [...new Set([...own, ...imports.flatMap(([, name]) => sourcesOfKernel(name)), ...filesIn('tools/build/core')])]
}

/** @returns {Promise<void>} */
export async function buildCore() {
  writeFileSync(join(GENERATED, 'core.ts'), await cached('core', sourcesOfCore(), compileCore))
}

/** @returns {Promise<string>} The core with a check on each index and each sum of Ints, in base 64. */
export function checkedCore() {
  return cached('checked-core', [...sourcesOfCore(), VECTORS], async () => (await translateCore(true)).base64)
}

/**
 * @param {boolean} [isChecked] The checked core has the plain loops of `vectors.ts`, whose indexes can be checked.
 * @returns {Promise<Map<string, import('./reach.js').Reached>>} The modules of plain TypeScript in the core, by path.
 */
export async function reachedModules(isChecked) {
  // Imported late, since TypeScript's parser is slow to load.
  const { reach } = await import('./reach.js')
  /** @type {(path: string) => boolean} */
  const isFollowed = (path) => isRespelt(path) || (isChecked === true && path === VECTORS)
  return new Map([...reach(ENTRIES, isFollowed)].filter(([path]) => isFollowed(path)))
}

/** @type {(isChecked: boolean) => Promise<import('../assemblyscript.js').Compiled>} */
async function translateCore(isChecked) {
  const [modules, { translate }] = await Promise.all([reachedModules(isChecked), import('./translate.js')])
  const unmarked = [...modules.keys()].filter((path) => isRespelt(path) && !isMarked(path))
  if (unmarked.length > 0) {
    const lines = unmarked.map((path) => `${relative(ROOT, path)}:1: the core reaches this file. Begin it: ${MARK}`)
    throw new CompileError(lines.join('\n'))
  }
  return translate(join(EXPORTS, 'main.ts'), modules, isChecked)
}

/** @returns {Promise<string>} */
async function compileCore() {
  const { base64, program } = await translateCore(false)
  const lines = [
    `export const CORE_BASE64: string = '${base64}'`,
    'export interface CoreFunctions {',
    ...ENTRIES.flatMap(typesOfExports).map((type) => `  ${type}`),
    '}',
    ...recordBindings(program, RECORDS),
  ]
  return `${lines.join('\n')}\n`
}
