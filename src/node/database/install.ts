import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { UsageError, UserError } from '../../errors.js'
import { keptRecipe, placeRecipe } from '../builder/recipe-place.js'
import { fileError } from '../files/file-error.js'
import { userFolder } from '../files/home.js'
import { isPlainName } from '../files/user-files.js'
import { EXTENSION, findInstrument } from './load.js'
import { readDatabase } from './read.js'
import { writeDatabase } from './write.js'

/** Copies a database into the user's folder, and returns its path there. */
export async function installDatabase(path: string, name: string, replace = false): Promise<string> {
  if (!isPlainName(name)) {
    throw new UsageError(`--name "${name}" cannot be a file's name. Use up to 64 letters, digits, spaces, - and _.`)
  }
  const holder = findInstrument(name)
  if (holder?.builtIn) throw new UserError(`"${holder.name}" is a built-in instrument. Choose another --name.`)
  if (holder && !replace) {
    throw new UserError(`"${holder.name}" is installed already. Add --replace, or choose another --name.`)
  }
  const target = holder?.path ?? join(userFolder('instruments'), name + EXTENSION)
  const { header: about, instrument, provenance } = await readDatabase(path, (database) => ({
    header: database.header, instrument: database.instrument(), provenance: database.provenance(),
  }))
  await writeDatabase(target, (draft) => {
    instrument.templates.forEach((template, index) => draft.putTemplate(index, template))
    // The way to the recipe starts from the database's folder, which is now another.
    return { about, provenance: { ...provenance, ...keptRecipe(placeRecipe(provenance, path), target) } }
  })
  return target
}

export async function removeInstrument(name: string): Promise<void> {
  const entry = findInstrument(name)
  if (!entry) throw new UserError(`No instrument "${name}" is installed. See the names with "scatsynth db list".`)
  if (entry.builtIn) throw new UserError(`"${name}" is built in. Only an installed instrument can be removed.`)
  await rm(entry.path).catch((error) => {
    throw fileError('remove', entry.path, error)
  })
}
