// What the core's compiler accepts computes what it does in JavaScript, and what would not is refused.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { compile } from '../../tools/build/assemblyscript.js'
import { toAssemblyScript } from '../../tools/build/core/dialect.js'
import { reach } from '../../tools/build/core/reach.js'

async function run(t, source) {
  const folder = t.testdir({ 'entry.ts': "import { f } from './module'\nexport function run(): f64 { return f() }" })
  const [entry, path] = ['entry.ts', 'module.ts'].map((name) => join(folder, name))
  writeFileSync(path, source)
  const text = toAssemblyScript(reach([entry], () => true).get(path))
  const { base64 } = await compile(entry, ['--use', 'abort='], (asked) => (asked === path ? text : undefined))
  return (await WebAssembly.instantiate(Buffer.from(base64, 'base64'))).instance.exports.run()
}
const withBody = (body) => `export function f(): number { ${body} }`

for (const body of ['return 7 / 2', 'return 2 ** -1', 'let a = 7; a /= 2; return a']) {
  t.test(body, async (t) => t.equal(await run(t, withBody(body)), new Function(body)()))
}

const REFUSED = [
  [withBody('const FULL = 100; let level = FULL; level /= 8; return level'), /Conversion from type 'f64' to 'i32'/],
  [withBody('const list = [1, 2]; list[0] /= 2; return list[0]'), /Conversion from type 'f64' to 'i32'/],
  [withBody('const n = -2; return n >>> 0'), /module\.ts:1: the core has no unsigned numbers/],
  [`let total = 0\ntotal += 1\n${withBody('return total')}`, /module\.ts:2: the core would not run this/],
]
for (const [index, [source, message]] of REFUSED.entries()) {
  t.test(`what would differ is refused, ${index + 1}`, (t) => t.rejects(run(t, source), message))
}
