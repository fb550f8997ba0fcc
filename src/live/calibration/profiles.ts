import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { UserError } from '../../errors.js'
import { userFolder } from '../../io/home.js'
import { readVersionedJson } from '../../io/json-file.js'

export const DEFAULT_PROFILE = 'default'
const NO_PROFILE = 'none'

const levelDb = z.number().min(-120).max(24)
const profileSchema = z.strictObject({
  levels: z.strictObject({ noiseFloorDb: levelDb, softDb: levelDb, loudDb: levelDb })
    .refine(({ softDb, loudDb }) => softDb < loudDb, 'softDb must be below loudDb'),
  /** For each instrument's name, the octave that suits the singer. */
  octaves: z.record(z.string(), z.int().min(-4).max(4)).default({}),
})
export type Profile = z.infer<typeof profileSchema>

/** A name stands for a file in the user's folder. Anything with a slash or `.json` is a path. */
export function profilePath(nameOrPath: string): string {
  return /[\\/]|\.json$/i.test(nameOrPath) ? nameOrPath : join(userFolder('profiles'), `${nameOrPath}.json`)
}

/** The profile that was asked for, or else the default one if it has been made. */
export async function profileForPlay(wanted: string | undefined): Promise<(Profile & { name: string }) | undefined> {
  const name = wanted ?? DEFAULT_PROFILE
  const path = profilePath(name)
  if (name === NO_PROFILE || (wanted === undefined && !existsSync(path))) return undefined
  if (!existsSync(path)) throw new UserError(`There is no profile "${name}". Make it with "scatsynth calibrate --profile ${name}".`)
  return { ...(await readVersionedJson(path, profileSchema, 'profile')), name }
}
