import { cpSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import { build } from 'esbuild'
import { ROOT, filesIn } from './files.js'

/**
 * Bundles each page of `src/web` from its `main` module, and copies its markup, styles and pictures beside it.
 * @returns {Promise<void>}
 */
export async function buildPages() {
  const files = filesIn('src/web')
  await build({
    entryPoints: files.filter((path) => /^main\.tsx?$/.test(basename(path))),
    outbase: ROOT,
    outdir: join(ROOT, 'dist'),
    format: 'esm',
    target: 'es2022',
    bundle: true,
    minify: true,
    logLevel: 'warning',
  })
  for (const asset of files.filter((path) => /\.(html|css|svg)$/.test(path))) {
    cpSync(asset, join(ROOT, 'dist', relative(ROOT, asset)))
  }
}
