// Brings a checkout up to date, from nothing if need be: packages, WebAssembly, JavaScript and the instruments.
import { execFileSync, execSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { CompileError } from './assemblyscript.js'
import { ROOT } from './files.js'

if (!existsSync(join(ROOT, 'node_modules', 'esbuild'))) {
  // A global install from git would otherwise leave out the packages that the build needs.
  execSync('npm ci --global=false --include=dev --ignore-scripts', { cwd: ROOT, stdio: ['ignore', 2, 2] })
}

// Imported late, since they need the packages.
const { buildKernels } = await import('./kernels.js')
const { buildCore } = await import('./core/core.js')
const { buildSources } = await import('./sources.js')
const { buildPages } = await import('./web.js')
try {
  await buildKernels()
  await buildCore()
} catch (error) {
  if (!(error instanceof CompileError)) throw error
  console.error(`${error.message.trimEnd()}\nThe rules for this code are in docs/core.md.`)
  process.exit(1)
}
await buildSources()
await buildPages()

if (!process.argv.includes('--code-only')) {
  for (const tool of ['sample-db.js', 'drum-sounds.js']) {
    execFileSync(process.execPath, [join(ROOT, 'dist', 'tools', tool)], { cwd: ROOT, stdio: ['ignore', 2, 2] })
  }
}
