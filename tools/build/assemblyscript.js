import { readFileSync } from 'node:fs'
import { relative, resolve } from 'node:path'
import { setFlagsFromString } from 'node:v8'
import { ROOT } from './files.js'

/** AssemblyScript's note that a vector is no JavaScript value, which concerns no function that JavaScript calls. */
const VECTOR_WARNING = '112'
const COMMON_OPTIONS = ['--enable', 'simd', '--disableWarning', VECTOR_WARNING]
export const OPTIMISED = ['-O3', '--noAssert']

/** A mistake in the source, whose message says all there is to say. */
export class CompileError extends Error {}

/**
 * @typedef {object} Compiled
 * @property {string} base64 The WebAssembly as text, so that portable code can load it without reading a file.
 * @property {import('assemblyscript').Program} program
 */

/**
 * @param {string} entry
 * @param {string[]} options
 * @param {(path: string) => string | undefined} [standIn] Text to compile in place of a file's own.
 * @returns {Promise<Compiled>}
 */
export async function compile(entry, options, standIn) {
  // The optimiser is itself WebAssembly, and is done before V8's optimising of it would pay: a third of the time.
  setFlagsFromString('--liftoff-only')
  const { main } = await import('assemblyscript/asc')
  const compiled = /** @type {Compiled} */ ({})
  const args = [relative(ROOT, entry), '--baseDir', ROOT, '-o', 'module.wasm', ...COMMON_OPTIONS, ...options]
  const { error, stderr } = await main(args, {
    readFile: (name, folder) => {
      const path = resolve(folder, name)
      try {
        return standIn?.(path) ?? readFileSync(path, 'utf8')
      } catch {
        // The compiler asks for each place where a module might be.
        return null
      }
    },
    writeFile: (_name, contents) => {
      if (typeof contents !== 'string') compiled.base64 = Buffer.from(contents).toString('base64')
    },
    transforms: /** @type {never} */ ([
      { afterInitialize: (/** @type {Compiled['program']} */ program) => void (compiled.program = program) },
    ]),
  })
  if (error) throw new CompileError(`${relative(ROOT, entry)} does not compile:\n${String(stderr) || error.message}`)
  return compiled
}

/**
 * @param {string} path An AssemblyScript module.
 * @returns {{ name: string, parameters: string[], result: string }[]} Its exported functions. A parameter is written
 * as `name: type`.
 */
export function exportedFunctions(path) {
  return Array.from(readFileSync(path, 'utf8').matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm), (match) => ({
    name: match[1],
    parameters: match[2].match(/\w+: \w+/g) ?? [],
    result: match[3],
  }))
}

/**
 * @param {string} path An AssemblyScript module.
 * @returns {string[]} Its exported functions as JavaScript sees them, each as `name: (…) => …`.
 */
export function typesOfExports(path) {
  return exportedFunctions(path).map(({ name, parameters, result }) => {
    const list = parameters.map((parameter) => parameter.replace(/: (?!boolean)\w+/, ': number')).join(', ')
    return `${name}: (${list}) => ${result === 'void' ? result : 'number'}`
  })
}
