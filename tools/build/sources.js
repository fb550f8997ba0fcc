import { chmodSync, cpSync } from 'node:fs'
import { join, relative } from 'node:path'
import { build } from 'esbuild'
import { ROOT, filesIn } from './files.js'

/**
 * Turns `src` and `tools` into JavaScript under `dist`, file for file, and copies the pages' assets beside them.
 * @returns {Promise<void>}
 */
export async function buildSources() {
  const files = [...filesIn('src'), ...filesIn('tools')]
  await build({
    entryPoints: files.filter((path) => /(?<!\.d)\.ts$/.test(path)),
    outbase: ROOT,
    outdir: join(ROOT, 'dist'),
    format: 'esm',
    target: 'node20',
    logLevel: 'warning',
  })
  for (const asset of files.filter((path) => /\.(html|css|svg)$/.test(path))) {
    cpSync(asset, join(ROOT, 'dist', relative(ROOT, asset)))
  }
  chmodSync(join(ROOT, 'dist', 'src', 'cli', 'main.js'), 0o755)
}
