// Builds each recipe in instruments/ into sample-db/, unless neither it nor the code that builds it has changed.
import { createHash } from 'node:crypto'
import { cpSync, existsSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { reportFailure, tell } from '../src/cli/messages.js'
import { packagePath } from '../src/node/files/package-path.js'

const STAMPS = packagePath('dist', 'sample-db-stamps.json')
/** The formats and the played phrases that no built-in recipe has: a change to their code cannot change a database. */
const UNRELATED = /[\\/](codecs|containers)[\\/](?!(wav|pcm|riff))|[\\/]phrase\.js$/

/** The built modules that the builder imports, however indirectly. */
function addImports(path: string, modules: Map<string, string>): Map<string, string> {
  if (modules.has(path) || UNRELATED.test(path)) return modules
  const code = readFileSync(path, 'utf8')
  modules.set(path, code)
  for (const [, target] of code.matchAll(/(?:from |import\()"(\.[^"]+\.js)"/g)) {
    addImports(join(dirname(path), target), modules)
  }
  return modules
}

const modules = new Map<string, string>()
for (const entry of ['build.js', 'worker.js']) addImports(packagePath('dist', 'src', 'node', 'builder', entry), modules)
const { dependencies, devDependencies } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as Record<
  string,
  object
>

function stampOf(recipePath: string): string {
  const recipe = readFileSync(recipePath, 'utf8')
  const code = [...modules.values()].join('\n')
  const packages = Object.entries({ ...dependencies, ...devDependencies }).filter(
    ([name]) => recipe.includes(`npm:${name}`) || code.includes(`"${name}"`),
  )
  return createHash('sha256').update(recipe).update(code).update(JSON.stringify(packages)).digest('hex')
}

const stamps = (existsSync(STAMPS) ? JSON.parse(readFileSync(STAMPS, 'utf8')) : {}) as Record<string, string>
const names = readdirSync(packagePath('instruments'))
  .filter((file) => file.endsWith('.json'))
  .map((file) => basename(file, '.json'))
for (const file of readdirSync(packagePath('sample-db'))) {
  if (file.endsWith('.db') && !names.includes(basename(file, '.db'))) rmSync(packagePath('sample-db', file))
}
try {
  for (const name of names) {
    const [recipePath, databasePath] = [
      packagePath('instruments', `${name}.json`),
      packagePath('sample-db', `${name}.db`),
    ]
    const stamp = stampOf(recipePath)
    if (stamps[name] === stamp && existsSync(databasePath)) continue
    // Kept by its stamp, so that a return to an earlier state of the code builds nothing.
    const kept = packagePath('node_modules', '.cache', 'scatsynth', `${name}-${stamp}.db`)
    if (existsSync(kept)) {
      cpSync(kept, databasePath)
    } else {
      const [{ buildDatabase }, { readRecipe }] = await Promise.all([
        import('../src/node/builder/build.js'),
        import('../src/node/builder/recipe-file.js'),
      ])
      const { header } = await buildDatabase(await readRecipe(recipePath), databasePath)
      tell(`Built ${name}: ${header.templates.length} templates`)
      cpSync(databasePath, `${kept}.${process.pid}`)
      renameSync(`${kept}.${process.pid}`, kept)
    }
    writeFileSync(STAMPS, JSON.stringify(Object.assign(stamps, { [name]: stamp })))
  }
} catch (error) {
  process.exitCode = reportFailure(error)
}
