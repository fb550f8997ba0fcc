// Compiles the engine's own TypeScript, from `src/engine/exports/main.ts` down, to one WebAssembly module.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, relative, sep } from 'node:path'
import { compile, typesOfExports } from '../assemblyscript.js'
import { ASSEMBLYSCRIPT_FOLDERS, GENERATED, ROOT, filesIn, isStale, writeTarget } from '../files.js'
import { linkedKernel } from '../kernels.js'
import { ENTRY_FILES, RECORDS } from './boundary.js'
import { recordBindings } from './records.js'

const SOURCE = join(ROOT, 'src')
const RUNTIME = join(SOURCE, 'wasm', 'runtime')
const EXPORTS = join(SOURCE, 'engine', 'exports')
const ENTRIES = ENTRY_FILES.map((name) => join(EXPORTS, name))
const TARGET = join(GENERATED, 'core.ts')
/** The sources that the target was made from, so that a change elsewhere in `src` does not make it again. */
const SOURCES_LIST = join(GENERATED, 'core-sources.txt')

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

/** @returns {Promise<void>} */
export async function buildCore() {
  const tools = [...ASSEMBLYSCRIPT_FOLDERS, 'tools/build'].flatMap(filesIn)
  const known = existsSync(SOURCES_LIST) ? readFileSync(SOURCES_LIST, 'utf8').split('\n') : undefined
  if (known && !isStale(TARGET, [...tools, ...known.map((path) => join(ROOT, path))])) return

  // Imported late, since TypeScript's parser takes a second to load.
  const [{ reach }, { toAssemblyScript }] = await Promise.all([import('./reach.js'), import('./dialect.js')])
  /** @type {(path: string) => boolean} */
  const isRespelt = (path) =>
    path.startsWith(SOURCE + sep) && !path.startsWith(join(SOURCE, 'wasm') + sep) && dirname(path) !== EXPORTS
  const modules = reach(ENTRIES, isRespelt)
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
  writeTarget(TARGET, `${lines.join('\n')}\n`)
  writeFileSync(SOURCES_LIST, [...modules.keys()].map((path) => relative(ROOT, path)).join('\n'))
}
