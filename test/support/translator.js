// Runs the same small functions as JavaScript, and as the shipped and the checked core would.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { instantiate } from '#src/wasm/instantiate.js'
import { reach } from '../../tools/build/core/reach.js'
import { translate } from '../../tools/build/core/translate.js'
import { ROOT } from '../../tools/build/files.js'

/**
 * Each body is that of a function of `(a: Int, b: Int, x: number)`, and stands on the line of its number, from 1, in
 * probes.ts. `shared` follows them. Returns the functions of each build.
 */
export async function translated(bodies, builds, shared = '') {
  mkdirSync(join(ROOT, '.tap'), { recursive: true })
  const folder = mkdtempSync(join(ROOT, '.tap', 'probes-'))
  const [entry, path] = ['entry.ts', 'probes.ts'].map((name) => join(folder, name))
  const names = bodies.map((_, n) => `probe${n}`)
  const functions = bodies.map((body, n) =>
    `export function probe${n}(a: Int, b: Int, x: number): number { ${body} }`)
  const source = [...functions, shared].join('\n')
  writeFileSync(path, `${source}\nimport type { Int } from '../../src/wasm/int.js'`)
  writeFileSync(entry, [
    `import { ${names.map((name) => `${name} as _${name}`)} } from './probes'`,
    ...names.map((name) => `export function ${name}(a: i32, b: i32, x: f64): f64 { return _${name}(a, b, x) }`),
  ].join('\n'))
  try {
    const modules = new Map([[path, reach([entry], (imported) => imported === path).get(path)]])
    const results = {}
    for (const build of builds) {
      const { base64 } = await translate(entry, modules, build === 'checked')
      const exports = instantiate(new WebAssembly.Module(Buffer.from(base64, 'base64')), {})
      results[build] = names.map((name) => exports[name])
    }
    const tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } }
    const { code } = transformSync(source.replaceAll('export ', ''), { loader: 'ts', tsconfigRaw })
    return { ...results, plain: new Function(`${code}; return [${names}]`)() }
  } finally {
    rmSync(folder, { recursive: true })
  }
}
