import { chmodSync, cpSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { ASSEMBLYSCRIPT_FOLDERS, ROOT, filesIn } from './files.js'

const COMMAND = join(ROOT, 'src', 'cli', 'main.ts')
/** These are bundled, since loading a hundred small modules is most of the time that they take to start. */
const PROGRAMS = [
  COMMAND, ...['main.ts', 'worklet.ts', 'duplex/thread.ts'].map((name) => join(ROOT, 'src/node/live/audio', name)),
]
const CHUNKS = 'src/cli/chunks'
/** A command needs a little of these packages, and loading all of one takes up to a tenth of a second. */
const BUNDLED_PACKAGES = ['zod', 'jsonc-parser', 'mediabunny', '@tonaljs/chord-type', '@tonaljs/scale-type']
/** Of the packages whose code ends up in ours. */
const LICENCES = [
  'zod/LICENSE', 'jsonc-parser/LICENSE.md', 'mediabunny/LICENSE', 'assemblyscript/LICENSE', 'assemblyscript/NOTICE',
  '@tonaljs/chord-type/LICENSE',
]
/**
 * The library's one way into mediabunny, which is bundled here. As a dependency it would bring ambient types into the
 * user's project, where they clash with TypeScript's own.
 */
const MOVIE_READER = join(ROOT, 'src/formats/audio/containers/movie.ts')
/** @type {import('esbuild').Plugin} */
const MEDIABUNNY_ALONE = {
  name: 'mediabunny-alone',
  setup: ({ onResolve }) => onResolve({ filter: /./ }, ({ path, importer, kind }) => {
    const isBundled = /^mediabunny$|movie-codecs/.test(path) || /node_modules[\\/]mediabunny/.test(importer)
    return isBundled || kind === 'entry-point' ? undefined : { external: true }
  }),
}
const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))

/** @type {import('esbuild').BuildOptions} */
const OPTIONS = {
  outbase: ROOT,
  outdir: join(ROOT, 'dist'),
  format: 'esm',
  platform: 'node',
  target: 'node20',
  sourcemap: process.argv.includes('--source-maps'),
  logLevel: 'warning',
}

/**
 * Turns `src` and `tools` into JavaScript under `dist`, file for file but for the programs.
 * @returns {Promise<void>}
 */
export async function buildSources() {
  const assemblyScript = new Set(ASSEMBLYSCRIPT_FOLDERS.flatMap(filesIn))
  const files = [...filesIn('src'), ...filesIn('tools')].filter((path) => !assemblyScript.has(path))
  await build({
    ...OPTIONS,
    entryPoints: files.filter((path) => /(?<!\.d)\.ts$/.test(path) && !PROGRAMS.includes(path)),
  })
  await build({ ...OPTIONS, entryPoints: [MOVIE_READER], bundle: true, plugins: [MEDIABUNNY_ALONE] })
  rmSync(join(ROOT, 'dist', CHUNKS), { recursive: true, force: true })
  for (const program of PROGRAMS) {
    const splitting = program === COMMAND
    // Bundling makes variables of constants, which V8 then loads in every loop. Minified syntax has their values
    // inline.
    await build({
      ...OPTIONS,
      entryPoints: [program],
      bundle: true,
      minifySyntax: true,
      external: Object.keys(dependencies).filter((name) => !BUNDLED_PACKAGES.includes(name)),
      // jsonc-parser's `main` hides its imports from a bundler.
      mainFields: ['module', 'main'],
      splitting,
      inject: splitting ? [join(ROOT, 'src', 'cli', 'common.ts')] : [],
      chunkNames: `${CHUNKS}/[name]-[hash]`,
    })
  }
  for (const path of LICENCES) cpSync(join(ROOT, 'node_modules', path), join(ROOT, 'dist', 'src', 'licences', path))
  chmodSync(join(ROOT, 'dist', 'src', 'cli', 'main.js'), 0o755)
}
