// Runs test files, each in a plain process of its own: tap's runner would add over a second of loaders to every one.
//   node tools/test.js [--trials] [--checked] [FOLDER...]
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { relative } from 'node:path'
import { parseArgs } from 'node:util'
import { checkedCore } from './build/core/core.js'
import { ROOT, filesIn } from './build/files.js'

/** tap fails a file that runs longer. It is there for one that hangs, and no measure of speed. */
const LONGEST_SECONDS = 900
const CHECKED_CORE = new URL('../test/support/checked-core.js', import.meta.url).href

const { values: options, positionals: folders } = parseArgs({
  options: { trials: { type: 'boolean' }, checked: { type: 'boolean' } },
  allowPositionals: true,
})
const ending = options.trials ? '.trial.js' : '.test.js'
const files = (folders.length > 0 ? folders : ['test']).flatMap(filesIn).filter((path) => path.endsWith(ending))
if (files.length === 0) throw new Error(`There is no file that ends in ${ending}.`)
/** @type {string[]} */
const failed = []
const totals = { passed: 0, skipped: 0 }

/** @type {(path: string) => Promise<void>} Prints a line for the file, and all that it said if it failed. */
async function run(path) {
  const [name, startMs] = [relative(ROOT, path), performance.now()]
  const child = spawn(process.execPath, [...(options.checked ? ['--import', CHECKED_CORE] : []), path], {
    cwd: ROOT,
    env: { TAP_TIMEOUT: String(LONGEST_SECONDS), ...process.env },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text))
  const [status] = await once(child, 'close')
  const skips = output.match(/(?<=^\s*(ok \d+ - |1\.\.0 )).*# SKIP.*/gm) ?? []
  const passed = Number(/^# \{ total: \d+, pass: (\d+)/m.exec(output)?.[1] ?? 0)
  // A file that leaves early, or asserts nothing, has not passed.
  const isOk = status === 0 && passed + skips.length > 0
  const seconds = ((performance.now() - startMs) / 1000).toFixed(1).padStart(5)
  console.log([`${isOk ? 'ok  ' : 'FAIL'} ${seconds} s  ${name}`, ...(isOk ? skips : [output])].join('\n      '))
  totals.passed += passed
  totals.skipped += skips.length
  if (!isOk) failed.push(name)
}

// Compiled here, or the first files would each compile it.
if (options.checked) await checkedCore()
const waiting = files.values()
await Promise.all(Array.from({ length: availableParallelism() }, async () => {
  for (const path of waiting) await run(path)
}))
console.log(`\n${files.length} files: ${totals.passed} assertions passed, and ${totals.skipped} tests were skipped.`)
if (failed.length > 0) console.log(`These failed:\n  ${failed.join('\n  ')}`)
process.exitCode = failed.length > 0 ? 1 : 0
