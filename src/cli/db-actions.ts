// What the `db` subcommands do. Each is exported under its command's name.
import { once } from 'node:events'
import { existsSync, statSync } from 'node:fs'
import { dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { buildDatabase } from '../node/builder/build.js'
import { placeRecipe } from '../node/builder/recipe-place.js'
import { type SourceChoice, moveRecipe, recipeFor, saveRecipe } from '../node/builder/recipe-file.js'
import { completeRecipe, describeDatabase, describeRange, remarks, summarize, templateRows } from '../builder/report.js'
import type { PlacedRecipe } from '../builder/recipe.js'
import { kindOf } from '../node/builder/sources.js'
import { UsageError, messageOf } from '../errors.js'
import { writeWav } from '../node/audio-files/wav-writer.js'
import { installDatabase, removeInstrument } from '../node/database/install.js'
import { findDatabase, findInstrument, listInstruments, loadInstrument } from '../node/database/load.js'
import { readDatabase } from '../node/database/read.js'
import { FORMAT_VERSION } from '../formats/json.js'
import { pathFrom } from '../node/files/json-file.js'
import { fileIdentity, makeFolder, refuseOverwrite, writeOutput } from '../node/files/output.js'
import { shellWord } from '../formats/suggest.js'
import { printable, tell } from './messages.js'
import { checkOutput, refuseNoPath } from './path-checks.js'
import { Progress } from './progress.js'

const AUDITION_RATE_HZ = 48000

const print = (lines: string[]): Promise<void> => writeOutput('-', lines.map((line) => `${printable(line)}\n`).join(''))
const printJson = (value: object): Promise<void> => writeOutput('-', `${JSON.stringify(value, null, 2)}\n`)

function aligned(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  )
}

function checkRecipeOutput(path: string, recipeInUse: string, databasePath: string): void {
  const isSameAs = (other: string): boolean => fileIdentity(path) === fileIdentity(other)
  // The recipe in use may be written again, since all that it says is in the new one.
  if (isSameAs(databasePath) || (existsSync(path) && !isSameAs(recipeInUse))) {
    throw new UsageError(`--write-recipe would replace ${path}. Choose a new file, or build from that one.`)
  }
  if (extname(path).toLowerCase() !== '.json') {
    throw new UsageError(`--write-recipe ${path} could not be built from. Give a name that ends in .json.`)
  }
}

function auditionCommand(databasePath: string, { recipe, path }: PlacedRecipe): string {
  // A name wins over a file, so `bass` would play the built-in one.
  const database = findInstrument(databasePath) ? `./${databasePath}` : databasePath
  // Among the recordings, the audition would be taken for one of them by the next build.
  const holdsHere = (source: string): boolean => {
    const way = relative(source, '.')
    return way.split(sep)[0] !== '..' && !isAbsolute(way)
  }
  const source = recipe.sources.map((source) => pathFrom(path, source.path)).find(holdsHere)
  const wav = join(source ? relative('.', dirname(source)) : '.', 'audition.wav')
  return `scatsynth db audition ${shellWord(database)} -o ${shellWord(wav)}`
}

export async function build(
  source: string,
  options: SourceChoice & { output: string; writeRecipe?: string; verbose?: boolean },
): Promise<void> {
  const { output, writeRecipe, verbose = false, ...choice } = options
  refuseNoPath('-o', output)
  const placed = await recipeFor(source, output, choice)
  if (writeRecipe) {
    checkRecipeOutput(writeRecipe, placed.path, output)
    await makeFolder(dirname(writeRecipe))
  }
  if (verbose && kindOf(source) === 'bank') {
    const { programsIn } = await import('../node/builder/bank-file.js')
    for (const line of await programsIn(source)) tell(line)
  }
  if (existsSync(placed.path) && placed.path !== resolve(source)) tell(`Following the recipe ${placed.path}`)
  const progress = new Progress('building')
  const built = await buildDatabase(placed, output, (fraction, file) => progress.update(fraction, file))
    .finally(() => progress.clear())
  if (writeRecipe) {
    await saveRecipe(moveRecipe({ ...placed, recipe: completeRecipe(built.header, built.provenance) }, writeRecipe))
  }
  for (const line of [...remarks(built, verbose), ...summarize(built.header)]) tell(line)
  const megabytes = (statSync(output).size / 1e6).toFixed(1)
  tell(`Wrote ${output} (${megabytes} MB). To hear it: ${auditionCommand(output, placed)}`)
}

export async function list(): Promise<void> {
  const rows = [['name', 'kept', 'range', 'description']]
  for (const { name, path, builtIn } of listInstruments()) {
    const about = await readDatabase(path, ({ header }) => [describeRange(header), header.description]).catch(
      (error) => ['-', messageOf(error)],
    )
    rows.push([name, builtIn ? 'built in' : 'installed', ...about])
  }
  await print(aligned(rows))
}

export async function show(nameOrPath: string, options: { json?: boolean; recipe?: boolean }): Promise<void> {
  const path = findDatabase(nameOrPath)
  const [header, provenance] = await readDatabase(
    path,
    (database) => [database.header, database.provenance()] as const,
  )
  if (options.recipe) {
    const { recipe } = moveRecipe(
      { ...placeRecipe(provenance, path), recipe: completeRecipe(header, provenance) },
      'recipe.json',
    )
    return printJson({ formatVersion: FORMAT_VERSION, ...recipe })
  }
  if (options.json) return printJson(describeDatabase(header, provenance))
  const credits = header.credits.length > 0 ? ['', 'Credits:', ...header.credits.map((credit) => `  ${credit}`)] : []
  return print([...summarize(header), '', ...aligned(templateRows(header, provenance)), ...credits])
}

export async function verify(nameOrPath: string): Promise<void> {
  const count = await readDatabase(findDatabase(nameOrPath), (database) => {
    database.provenance()
    return database.instrument().templates.length
  })
  await print([`${nameOrPath} is whole: its checksum is right, and its ${count} templates can be read.`])
}

export async function audition(nameOrPath: string, { output }: { output: string }): Promise<void> {
  refuseOverwrite(output, [findDatabase(nameOrPath)])
  checkOutput('-o', output, '.wav')
  const [instrument, engine] = await Promise.all([loadInstrument(nameOrPath), import('../engine/audition.js')])
  const { samples, sampleRateHz } = engine.audition(instrument, AUDITION_RATE_HZ)
  await writeWav(output, [samples], sampleRateHz)
}

export async function edit(nameOrPath: string, options: { port?: number }): Promise<void> {
  const { serveEditor } = await import('../node/editor/serve.js')
  const editor = await serveEditor(nameOrPath, options)
  const interrupted = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')])
  await print([editor.url])
  tell('Open that address in a browser. Ctrl-C ends the editor.')
  await interrupted
  await editor.close()
}

export async function install(path: string, { name, replace }: { name: string; replace?: boolean }): Promise<void> {
  const target = await installDatabase(findDatabase(path), name, replace)
  tell(`Installed ${target}. To play it: scatsynth play -i ${shellWord(name)}`)
}

export async function remove(name: string): Promise<void> {
  await removeInstrument(name)
  tell(`Removed ${name}.`)
}
