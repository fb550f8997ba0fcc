import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { OPTIMISED, compile, exportedFunctions, typesOfExports } from './assemblyscript.js'
import { cached } from './cache.js'
import { GENERATED, ROOT, filesIn } from './files.js'

/** A kernel allocates nothing, and works in the memory that it is given. */
const OPTIONS = [...OPTIMISED, '--runtime', 'stub', '--importMemory', '--use', 'abort=']

/** @type {(name: string) => string} */
const sourceOf = (name) => join(ROOT, 'src', 'wasm', 'kernels', `${name}.ts`)
/** @type {(name: string) => string} As AllPoleKernel for all-pole. */
const classOf = (name) => `${name.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase())}Kernel`

/**
 * Compiles each `src/wasm/kernels/NAME.ts` to `src/wasm/generated/NAME.ts`: a `Kernel` whose methods are the source's
 * functions.
 * @returns {Promise<void>}
 */
export async function buildKernels() {
  mkdirSync(GENERATED, { recursive: true })
  for (const file of readdirSync(join(ROOT, 'src', 'wasm', 'kernels')).filter((entry) => entry.endsWith('.ts'))) {
    const name = basename(file, '.ts')
    writeFileSync(join(GENERATED, file), await cached(name, sourcesOfKernel(name), () => compileKernel(name)))
  }
}

/** @type {(name: string) => string[]} */
export const sourcesOfKernel = (name) => [sourceOf(name), ...filesIn('src/wasm/kernels/shared')]

/** @type {(name: string) => Promise<string>} */
async function compileKernel(name) {
  const { base64 } = await compile(sourceOf(name), OPTIONS)
  return [
    "import { Kernel } from '../kernel.js'",
    `export class ${classOf(name)} extends Kernel {`,
    ...typesOfExports(sourceOf(name)).map((type) => `  declare readonly ${type}`),
    `  constructor(room: number | Kernel) { super('${base64}', room) }`,
    `  static beside(host: Kernel): ${classOf(name)} { return new ${classOf(name)}(host) }`,
    '}\n',
  ].join('\n')
}

/**
 * @param {string} name
 * @returns {string} The same class for the core, in AssemblyScript, where its methods call the functions directly.
 */
export function linkedKernel(name) {
  const methods = exportedFunctions(sourceOf(name)).map(({ name: method, parameters, result }) => {
    // Its callers work in double precision, as they do in JavaScript.
    const signature = `${method}(${parameters.join()}): ${result}`.replaceAll('f32', 'f64')
    const call = `functions.${method}(${parameters.map((parameter) => parameter.replace(':', ' as')).join()})`
    return `  @inline ${signature} { ${result === 'void' ? call : `return ${call}`} }`
  })
  return [
    `import * as functions from '../kernels/${name}'`,
    "import { Kernel } from '../kernel'",
    `export class ${classOf(name)} extends Kernel {`,
    '  constructor(capacityBytes: number) { super() }',
    `  static beside(host: Kernel): ${classOf(name)} { return new ${classOf(name)}(0) }`,
    ...methods,
    '}',
  ].join('\n')
}
