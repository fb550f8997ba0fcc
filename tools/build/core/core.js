// Compiles the engine's own TypeScript, from `core/main.ts` down, to one WebAssembly module.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, relative, sep } from 'node:path'
import { compile, typesOfExports } from '../assemblyscript.js'
import { GENERATED, ROOT, filesIn, isStale, writeTarget } from '../files.js'
import { linkedKernel } from '../kernels.js'
import { recordBindings } from './records.js'

const SOURCE = join(ROOT, 'src')
const RUNTIME = join(ROOT, 'core', 'runtime')
const ENTRIES = ['analyzer.ts', 'engine.ts', 'instruments.ts', 'samples.ts'].map((name) => join(ROOT, 'core', name))
const TARGET = join(GENERATED, 'core.ts')
/** The sources that the target was made from, so that a change elsewhere in `src` does not make it again. */
const SOURCES_LIST = join(GENERATED, 'core-sources.txt')

/** These modules of `src` have another form in the core. */
const STAND_INS = new Map([
  [join(SOURCE, 'dsp', 'int.ts'), '../../core/runtime/int'],
  [join(SOURCE, 'dsp', 'kernel.ts'), '../../core/runtime/kernel'],
  [join(SOURCE, 'dsp', 'vectors.ts'), '../../core/simd/vectors'],
])
/** The classes that are passed between JavaScript and the core. */
const RECORDS = [
  'VoiceFrame', 'EngineStatus', 'Behaviour', 'Template',
  'EngineSetup', 'VoiceSetup', 'SynthSetup', 'MixSetup', 'MidiSetup',
]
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
  const tools = [...filesIn('core'), ...filesIn('kernels'), ...filesIn('tools/build')]
  const known = existsSync(SOURCES_LIST) ? readFileSync(SOURCES_LIST, 'utf8').split('\n') : undefined
  if (known && !isStale(TARGET, [...tools, ...known.map((path) => join(ROOT, path))])) return

  // Imported late, since TypeScript's parser takes a second to load.
  const [{ reach }, { toAssemblyScript }] = await Promise.all([import('./reach.js'), import('./dialect.js')])
  /** @type {(path: string) => boolean} */
  const isRespelt = (path) => path.startsWith(SOURCE + sep) && dirname(path) !== GENERATED && !STAND_INS.has(path)
  const modules = reach(ENTRIES, isRespelt)
  const { base64, program } = await compile(join(ROOT, 'core', 'main.ts'), OPTIONS, (path) => {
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
