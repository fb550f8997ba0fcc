import { existsSync } from 'node:fs'
import { readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { UserError } from '../../errors.js'
import { CATALOGUE_FILE, catalogueSchema } from '../../formats/catalogue.js'
import { makeFolder, writeOutput } from '../files/output.js'
import type { PageFiles } from '../server/page-files.js'

/** The files that an earlier `writeSite` put there; undefined if there was none. */
function earlierFiles(folder: string): Promise<string[] | undefined> {
  return readFile(join(folder, CATALOGUE_FILE), 'utf8')
    .then((text) => catalogueSchema.parse(JSON.parse(text)).files.map(({ name }) => name))
    .catch(() => undefined)
}

/** Writes the app into a folder. It replaces an earlier copy of the app, and no other file. */
export async function writeSite(folder: string, files: PageFiles): Promise<void> {
  const earlier = await earlierFiles(folder)
  const taken = earlier ? undefined : [...files.keys()].find((name) => existsSync(join(folder, name)))
  if (taken) throw new UserError(`The app would replace ${join(folder, taken)}. Move it, or give -o another folder.`)
  await makeFolder(folder)
  // The catalogue goes first, so that a copy that was cut short is still known for the app's.
  for (const name of new Set([CATALOGUE_FILE, ...files.keys()])) {
    await writeOutput(join(folder, name), files.get(name) as Uint8Array)
  }
  for (const name of earlier ?? []) if (!files.has(name)) await rm(join(folder, name), { force: true })
}
