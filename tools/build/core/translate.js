// Compiles modules of plain TypeScript to WebAssembly, by way of AssemblyScript.
import { basename, dirname, join, relative, sep } from 'node:path'
import { CompileError, OPTIMISED, compile } from '../assemblyscript.js'
import { GENERATED, ROOT } from '../files.js'
import { linkedKernel } from '../kernels.js'
import { withChecks } from './checks.js'
import { toAssemblyScript } from './dialect.js'
import { refusalsOf } from './refusals.js'

const SOURCE = join(ROOT, 'src')
const RUNTIME = join(SOURCE, 'wasm', 'runtime')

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
  '--exportStart', '_start',
  ...DEFINITE_WARNINGS.flatMap((code) => ['--disableWarning', code]),
]
const CHECKED_OPTIONS = [
  // The names of functions are kept for a stack trace, and little time is spent on optimising.
  '--debug', '--optimizeLevel', '1', '--use', 'abort=src/wasm/runtime/check/abortForCaller',
]

/**
 * @param {string} path
 * @param {boolean} isChecked
 * @returns {string} Imports that hide AssemblyScript's own arrays and Math behind ones that behave as JavaScript's.
 */
function preambleFor(path, isChecked) {
  const runtime = `./${relative(dirname(path), RUNTIME).replaceAll(sep, '/')}`
  const arrays = 'Float32Array, Float64Array, Int16Array, Int32Array'
  const checks = isChecked ? `import { Check } from '${runtime}/check';` : ''
  return `${checks}import { ${arrays} } from '${runtime}/arrays'; import { Math } from '${runtime}/math';`
}

/**
 * @param {string} entry An AssemblyScript module.
 * @param {Map<string, import('./reach.js').Reached>} modules The plain TypeScript that it reaches, by path.
 * @param {boolean} isChecked
 * @returns {Promise<import('../assemblyscript.js').Compiled>}
 */
export async function translate(entry, modules, isChecked) {
  /** @type {(path: string) => string} */
  const nameOf = (path) => relative(ROOT, path).replaceAll(sep, '/')
  const refusals = [...modules].flatMap(([path, module]) =>
    refusalsOf(module).map(({ line, reason }) => `${nameOf(path)}:${line}: ${reason}`))
  if (refusals.length > 0) throw new CompileError(refusals.join('\n'))

  // Respelt here, since the compiler takes any failure to read a file for its absence.
  const texts = new Map([...modules].map(([path, module]) => {
    const text = toAssemblyScript(module)
    return [path, preambleFor(path, isChecked) + (isChecked ? withChecks(text, nameOf(path)) : text)]
  }))
  return compile(entry, [...OPTIONS, ...(isChecked ? CHECKED_OPTIONS : OPTIMISED)], (path) => {
    if (texts.has(path)) return texts.get(path)
    if (STAND_INS.has(path)) return `export * from '${STAND_INS.get(path)}'`
    return dirname(path) === GENERATED ? linkedKernel(basename(path, '.ts')) : undefined
  })
}
