import { cpSync, existsSync, rmSync } from 'node:fs'
import { basename, dirname, join, relative } from 'node:path'
import { build } from 'esbuild'
import { ROOT, filesIn } from './files.js'

const THREAD_SUFFIX = /\?thread$/

/** @type {import('esbuild').BuildOptions} */
const OPTIONS = {
  absWorkingDir: ROOT,
  format: 'esm',
  target: 'es2022',
  bundle: true,
  minify: true,
  loader: { '.svg': 'file', '.woff2': 'file' },
  logLevel: 'warning',
}

/**
 * Makes `import url from './x.js?thread'` bundle x by itself, as a Worker or an AudioWorklet needs.
 * @type {import('esbuild').Plugin}
 */
const threads = {
  name: 'threads',
  setup(page) {
    page.onResolve({ filter: THREAD_SUFFIX }, ({ path, resolveDir }) => ({
      path: relative(ROOT, join(resolveDir, path.replace(THREAD_SUFFIX, ''))),
      namespace: 'thread',
    }))
    page.onLoad({ filter: /./, namespace: 'thread' }, async ({ path }) => {
      const { outputFiles } = await build({ ...OPTIONS, entryPoints: [`./${path}`], plugins: [threads], write: false })
      return { contents: outputFiles[0].contents, loader: 'file' }
    })
  },
}

/**
 * Bundles each page of `src/web`, from its `main` module, into one flat folder that works at any address.
 * @returns {Promise<void>}
 */
export async function buildPages() {
  const files = filesIn('src/web')
  for (const main of files.filter((path) => /^main\.tsx?$/.test(basename(path)))) {
    const outdir = join(ROOT, 'dist', 'src', 'pages', basename(dirname(main)))
    rmSync(outdir, { recursive: true, force: true })
    await build({ ...OPTIONS, entryPoints: [main], outdir, splitting: true, plugins: [threads] })
    cpSync(join(dirname(main), 'index.html'), join(outdir, 'index.html'))
    cpSync(join(ROOT, 'src/web/shared/icon.svg'), join(outdir, 'icon.svg'))
    // Pages that are not yet in Preact link their files by path.
    if (existsSync(join(dirname(main), 'main.ts'))) {
      cpSync(join(outdir, 'main.js'), join(ROOT, 'dist', relative(ROOT, main).replace(/ts$/, 'js')))
    }
  }
  for (const asset of files.filter((path) => /\.(css|svg)$/.test(path))) {
    cpSync(asset, join(ROOT, 'dist', relative(ROOT, asset)))
  }
}
