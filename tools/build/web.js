import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, relative } from 'node:path'
import { build } from 'esbuild'
import { ROOT, filesIn } from './files.js'
import { licencesOf } from './licences.js'

const THREAD_SUFFIX = /\?thread$/
/** Zod would try to compile its parsers from text, which the pages' policy forbids. Any chunk may be its first user. */
const NO_EVAL = 'globalThis.__zod_globalConfig??={jitless:true};'

/**
 * @param {import('esbuild').BuildOptions} options
 * @param {string[]} inputs Gains the path of each file that goes in.
 * @returns {Promise<import('esbuild').BuildResult>}
 */
async function bundle(options, inputs) {
  const result = await build({
    absWorkingDir: ROOT,
    format: 'esm',
    target: 'es2022',
    bundle: true,
    minify: true,
    banner: { js: NO_EVAL },
    loader: { '.svg': 'file', '.woff2': 'file' },
    plugins: [threads(inputs)],
    logLevel: 'warning',
    ...options,
    metafile: true,
  })
  inputs.push(...Object.values(result.metafile.outputs).flatMap((output) => Object.keys(output.inputs)))
  return result
}

/**
 * Makes `import url from './x.js?thread'` bundle x by itself, as a Worker or an AudioWorklet needs.
 * @param {string[]} inputs
 * @returns {import('esbuild').Plugin}
 */
function threads(inputs) {
  return {
    name: 'threads',
    setup(page) {
      page.onResolve({ filter: THREAD_SUFFIX }, ({ path, resolveDir }) => ({
        path: relative(ROOT, join(resolveDir, path.replace(THREAD_SUFFIX, ''))),
        namespace: 'thread',
      }))
      page.onLoad({ filter: /./, namespace: 'thread' }, async ({ path }) => {
        const { outputFiles } = await bundle({ entryPoints: [`./${path}`], loader: {}, write: false }, inputs)
        return { contents: outputFiles?.[0].contents, loader: 'file' }
      })
    },
  }
}

/**
 * Bundles a page into one flat folder that works at any address.
 * @param {string} main The path of its `main` module.
 * @returns {Promise<void>}
 */
async function buildPage(main) {
  const folder = dirname(main)
  const outdir = join(ROOT, 'dist', 'src', 'pages', basename(folder))
  const serviceWorker = join(folder, 'service-worker.ts')
  /** @type {string[]} */
  const inputs = []
  rmSync(outdir, { recursive: true, force: true })
  await bundle({ entryPoints: [main], outdir, splitting: true }, inputs)
  if (existsSync(serviceWorker)) await bundle({ entryPoints: [serviceWorker], outdir, format: 'iife' }, inputs)
  for (const asset of [join(folder, 'index.html'), join(folder, 'manifest.json'), join(folder, '../shared/icon.svg')]) {
    if (existsSync(asset)) cpSync(asset, join(outdir, basename(asset)))
  }
  writeFileSync(join(outdir, 'licences.txt'), licencesOf(inputs))
}

/** @returns {Promise<void>} */
export async function buildPages() {
  await Promise.all(filesIn('src/web').filter((path) => basename(path) === 'main.tsx').map(buildPage))
}
