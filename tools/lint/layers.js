// Holds the folders of `src` to the table in docs/architecture.md: each imports only from the rows above its own.
import { dirname, join, relative, resolve, sep } from 'node:path'
import { ROOT } from '../build/files.js'

/** All that the signal path may use. The last is AssemblyScript's own runtime. */
const SIGNAL_PACKAGES = ['zod', 'fft.js', '@tonaljs/chord-type', '@tonaljs/scale-type', 'rt/common']
const NODE_GLOBALS = ['process', 'Buffer', 'require', 'setImmediate']
const BROWSER_GLOBALS = ['window', 'document', 'navigator', 'localStorage', 'indexedDB']
const HOST_GLOBALS = [...NODE_GLOBALS, ...BROWSER_GLOBALS, 'console', 'AudioContext']
/** These need Node, as its own modules do. */
const NODE_PACKAGE = /^(node:|(lmdb|commander|node-web-audio-api|@julusian\/midi)($|\/))/

/** From the top. */
const ROWS = [
  ['wasm'],
  ['dsp'],
  ['music'],
  ['envelope', 'score', 'instrument'],
  ['voice', 'synth'],
  ['player', 'midi', 'drums'],
  ['engine'],
  ['formats'],
  ['builder', 'studio', 'stage'],
  ['node', 'web'],
  ['cli'],
]
const NODE_FOLDERS = ['node', 'cli']

/** @type {(folder: string) => number} The row of a folder, or -1 for a file at the top of `src`. */
const rowOf = (folder) => ROWS.findIndex((row) => row.includes(folder))
/** @type {(path: string) => string} */
const folderOf = (path) => relative(join(ROOT, 'src'), path).split(sep)[0]

/**
 * @param {string} importer The path of a module.
 * @param {string} specifier What it imports.
 * @returns {string | undefined} Why it may not.
 */
export function breachOf(importer, specifier) {
  const folder = folderOf(importer)
  if (rowOf(folder) < 0) return `src/${folder} is in no row of the table in tools/lint/layers.js.`
  if (specifier.startsWith('.')) {
    const target = folderOf(resolve(dirname(importer), specifier))
    const isAbove = target === folder || target === 'errors.js' || (rowOf(target) >= 0 && rowOf(target) < rowOf(folder))
    return isAbove ? undefined : `${folder} may not import from ${target}, which is not in a row above it.`
  }
  if (NODE_FOLDERS.includes(folder)) return undefined
  const isSignalCode = rowOf(folder) < rowOf('formats')
  const isPortable = isSignalCode ? SIGNAL_PACKAGES.includes(specifier) : !NODE_PACKAGE.test(specifier)
  return isPortable ? undefined : `${folder} runs in a browser too, and may not import ${specifier}.`
}

/** @type {import('eslint').Rule.RuleModule} */
const imports = {
  create: (context) => ({
    /** @param {import('estree').Literal} source */
    'Literal.source'(source) {
      const message = breachOf(context.filename, String(source.value))
      if (message) context.report({ node: source, message })
    },
  }),
}

/** @type {import('eslint').Linter.Config[]} */
export const layers = [
  {
    files: ['src/*/**/*.{ts,tsx}'],
    plugins: { layers: { rules: { imports } } },
    rules: { 'layers/imports': 'error' },
  },
  {
    files: ROWS.slice(0, rowOf('node')).flat().map((folder) => `src/${folder}/**/*.ts`),
    rules: { 'no-restricted-globals': ['error', ...HOST_GLOBALS] },
  },
  { files: ['src/web/**/*.{ts,tsx}'], rules: { 'no-restricted-globals': ['error', ...NODE_GLOBALS] } },
]
