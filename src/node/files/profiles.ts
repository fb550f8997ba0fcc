import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { UserError } from '../../errors.js'
import { findName, shellWord } from '../../formats/suggest.js'
import { type Profile, profileSchema } from '../../stage/calibration/profile.js'
import { userFolder } from './home.js'
import { readVersionedJson } from './json-file.js'
import { isJsonPath, namedFiles } from './user-files.js'

export const DEFAULT_PROFILE = 'default'
export const NO_PROFILE = 'none'

/** A name stands for a file in the user's folder. Anything with a slash or `.json` is a path. */
export function profilePath(nameOrPath: string): string {
  if (isJsonPath(nameOrPath)) return nameOrPath
  const folder = userFolder('profiles'), files = namedFiles(folder, '.json')
  const meant = findName(nameOrPath, files.map(({ name }) => name))
  return files.find(({ name }) => name === meant)?.path ?? join(folder, `${nameOrPath}.json`)
}

/** The profile that was asked for, or else the default one if it has been made. */
export async function profileForPlay(wanted: string | undefined): Promise<Profile | undefined> {
  const name = wanted ?? DEFAULT_PROFILE
  const path = profilePath(name)
  if (name === NO_PROFILE || (wanted === undefined && !existsSync(path))) return undefined
  if (!existsSync(path))
    throw new UserError(`There is no profile "${name}". Make it with: scatsynth calibrate --profile ${shellWord(name)}`)
  return readVersionedJson(path, profileSchema, 'profile')
}
