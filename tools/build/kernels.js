import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import { ROOT, filesIn, isStale } from './files.js'

const OPTIONS = [
  '-O3',
  '--noAssert',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--importMemory',
  '--use',
  'abort=',
  '--disableWarning',
  '112',
]

/**
 * Compiles each `kernels/NAME.ts` to `src/generated/NAME.ts`, which holds the WebAssembly as text, so that portable
 * code can load it without reading a file.
 * @returns {Promise<void>}
 */
export async function buildKernels() {
  mkdirSync(join(ROOT, 'src', 'generated'), { recursive: true })
  for (const name of readdirSync(join(ROOT, 'kernels')).filter((entry) => entry.endsWith('.ts'))) {
    const source = join(ROOT, 'kernels', name)
    const target = join(ROOT, 'src', 'generated', name)
    if (!isStale(target, [source, ...filesIn('kernels/shared')])) continue
    writeFileSync(target, `export default '${Buffer.from(await compile(source)).toString('base64')}' as string\n`)
  }
}

/**
 * @param {string} source
 * @returns {Promise<Uint8Array>}
 */
async function compile(source) {
  const { main } = await import('assemblyscript/asc')
  /** @type {Uint8Array} */
  let binary = new Uint8Array()
  const { error, stderr } = await main([relative(ROOT, source), '--baseDir', ROOT, '-o', 'kernel.wasm', ...OPTIONS], {
    writeFile: (_name, contents) => {
      if (typeof contents !== 'string') binary = contents
    },
  })
  if (error) throw new Error(`${basename(source)} does not compile:\n${stderr.toString()}`)
  return binary
}
