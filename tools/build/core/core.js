// Compiles the engine's own TypeScript, from `src/engine/exports/main.ts` down, to one WebAssembly module.
import { readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, relative, sep } from 'node:path'
import { CompileError, compile, typesOfExports } from '../assemblyscript.js'
import { cached } from '../cache.js'
import { GENERATED, ROOT, filesIn } from '../files.js'
import { linkedKernel, sourcesOfKernel } from '../kernels.js'
import { ENTRY_FILES, RECORDS } from './boundary.js'
import { recordBindings } from './records.js'

const SOURCE = join(ROOT, 'src')
const RUNTIME = join(SOURCE, 'wasm', 'runtime')
const EXPORTS = join(SOURCE, 'engine', 'exports')
const ENTRIES = ENTRY_FILES.map((name) => join(EXPORTS, name))
/** The first line of each file that the core reaches. */
export const MARK = '// @core Compiled to WebAssembly, under the rules in docs/core.md.'

/** These modules of `src` have another form in the core. */
const STAND_INS = new Map([
  [join(SOURCE, 'wasm', 'int.ts'), './runtime/int'],
  [join(SOURCE, 'wasm', 'kernel.ts'), './runtime/kernel'],
  [join(SOURCE, 'wasm', 'vectors.ts'), './runtime/vectors'],
])
/** AssemblyScript's notes that `!` is not needed, where the dialect gives it to every field. */
const DEFINITE_WARNINGS = ['233', '906']
const OPTIONS = [
  // This collector runs only when it is called.
  '--runtime', 'minimal',
  ...DEFINITE_WARNINGS.flatMap((code) => ['--disableWarning', code]),
]

/**
 * @param {string} path
 * @returns {string} Imports that hide AssemblyScript's own arrays and Math behind ones that behave as JavaScript's.
 */
function preambleFor(path) {
  const runtime = relative(dirname(path), RUNTIME).replaceAll(sep, '/')
  const arrays = 'Float32Array, Float64Array, Int16Array, Int32Array'
  return `import { ${arrays} } from '${runtime}/arrays'; import { Math } from '${runtime}/math';`
}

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

/** @returns {Promise<string>} */
async function compileCore() {
  // Imported late, since TypeScript's parser takes a second to load.
  const [{ reach }, { toAssemblyScript }] = await Promise.all([import('./reach.js'), import('./dialect.js')])
  const modules = reach(ENTRIES, isRespelt)
  const unmarked = [...modules.keys()].filter((path) => isRespelt(path) && !isMarked(path))
  if (unmarked.length > 0) {
    const lines = unmarked.map((path) => `${relative(ROOT, path)}:1: the core reaches this file. Begin it: ${MARK}`)
    throw new CompileError(lines.join('\n'))
  }
  const { base64, program } = await compile(join(EXPORTS, 'main.ts'), OPTIONS, (path) => {
    const [module, standIn] = [modules.get(path), STAND_INS.get(path)]
    if (module && isRespelt(path)) return preambleFor(path) + toAssemblyScript(module)
    if (standIn) return `export * from '${standIn}'`
    return dirname(path) === GENERATED ? linkedKernel(basename(path, '.ts')) : undefined
  })
  const lines = [
    `export const CORE_BASE64: string = '${base64}'`,
    'export interface CoreFunctions {',
    ...ENTRIES.flatMap(typesOfExports).map((type) => `  ${type}`),
    '}',
    ...recordBindings(program, RECORDS),
  ]
  return `${lines.join('\n')}\n`
}
