import { existsSync } from 'node:fs'
import { UserError } from '../../errors.js'
import type { Instrument } from '../../instrument/instrument.js'
import { userFolder } from '../files/home.js'
import { packagePath } from '../files/package-path.js'
import { findName } from '../../formats/suggest.js'
import { namedFiles } from '../files/user-files.js'
import { readDatabase } from './read.js'

export const EXTENSION = '.db'

export interface InstrumentEntry {
  name: string
  path: string
  builtIn: boolean
}

/** The built-in instruments, then the user's, each in order of name. It opens none of them. */
export function listInstruments(): InstrumentEntry[] {
  const builtIns = entriesIn(packagePath('sample-db'), true)
  const installed = entriesIn(userFolder('instruments'), false)
  // A built-in that a later version brings must not take over a name that the user already plays.
  return [...builtIns.filter(({ name }) => !installed.some((entry) => entry.name === name)), ...installed]
}

function entriesIn(folder: string, builtIn: boolean): InstrumentEntry[] {
  return namedFiles(folder, EXTENSION).map((file) => ({ ...file, builtIn }))
}

/** The built-in or installed instrument of that name, in any case. */
export function findInstrument(typed: string): InstrumentEntry | undefined {
  const entries = listInstruments()
  const meant = findName(typed, entries.map(({ name }) => name))
  return entries.find(({ name }) => name === meant)
}

/** The file that a name or a path stands for. A name wins, so that a folder called `bass` does not hide the bass. */
export function findDatabase(nameOrPath: string): string {
  const named = findInstrument(nameOrPath)
  if (named) return named.path
  if (existsSync(nameOrPath)) return nameOrPath
  const names = listInstruments().map(({ name }) => name).join(', ')
  const advice = names ? `Give a database's path or one of ${names}` : 'Run "npm run build" to make the built-in ones'
  throw new UserError(`There is no instrument or file "${nameOrPath}". ${advice}.`)
}

/** Reads a whole instrument into memory, by its name or its database's path. */
export async function loadInstrument(nameOrPath: string): Promise<Instrument> {
  const instrument = await readDatabase(findDatabase(nameOrPath), (database) => database.instrument())
  return { ...instrument, name: findInstrument(nameOrPath)?.name ?? instrument.name }
}
