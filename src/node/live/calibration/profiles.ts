import { existsSync } from 'node:fs'
import { join } from 'node:path'
import * as z from 'zod'
import { hzToKey, keyToHz } from '../../../dsp/units.js'
import { UserError } from '../../../errors.js'
import type { Instrument } from '../../../instrument/instrument.js'
import { SungRange } from '../../../instrument/range.js'
import { userFolder } from '../../files/home.js'
import { readVersionedJson } from '../../files/json-file.js'
import { findName, shellWord } from '../../../formats/suggest.js'
import { namedFiles } from '../../files/user-files.js'
import { type SingerProfile, singerProfileSchema } from '../../../voice/profile.js'

export const DEFAULT_PROFILE = 'default'
export const NO_PROFILE = 'none'

const profileSchema = singerProfileSchema.safeExtend({
  /** By each instrument's name. The singer may change them. */
  octaves: z.record(z.string(), z.int().min(-4).max(4)).default({}),
})
export type Profile = z.infer<typeof profileSchema>

/** A name stands for a file in the user's folder. Anything with a slash or `.json` is a path. */
export function profilePath(nameOrPath: string): string {
  if (/[\\/]|\.json$/i.test(nameOrPath)) return nameOrPath
  const folder = userFolder('profiles'), files = namedFiles(folder, '.json')
  const meant = findName(nameOrPath, files.map(({ name }) => name))
  return files.find(({ name }) => name === meant)?.path ?? join(folder, `${nameOrPath}.json`)
}

/** Throws if saving a profile there would replace anything but a profile. */
export async function refuseOtherFile(path: string): Promise<void> {
  if (!existsSync(path)) return
  await readVersionedJson(path, profileSchema, 'profile').catch(() => {
    throw new UserError(
      `${path} does not load as a profile, so it is not replaced. Remove it, or give another --profile.`,
    )
  })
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

/** The instrument's own octave, unless another holds clearly more of the singer's range. */
export function suitedOctave({ lowestHz, highestHz }: SingerProfile, instrument: Instrument): number {
  const range = new SungRange()
  for (let key = Math.round(hzToKey(lowestHz)); key <= Math.round(hzToKey(highestHz)); key++)
    range.add({ pitchHz: keyToHz(key) })
  return range.betterOctave(instrument, instrument.drive.octave) ?? instrument.drive.octave
}

/** The octave that the profile gives, or for an instrument that it does not know, the one that suits its range. */
export function octaveIn(profile: Profile, name: string, instrument: Instrument): number {
  return Object.hasOwn(profile.octaves, name) ? profile.octaves[name] : suitedOctave(profile, instrument)
}
