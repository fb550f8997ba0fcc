import * as z from 'zod'
import type { Sound } from '../../dsp/sound.js'
import { hzToKey, keyToHz } from '../../dsp/units.js'
import type { Instrument } from '../../instrument/instrument.js'
import { SungRange } from '../../instrument/range.js'
import { type SingerProfile, singerProfileSchema } from '../../voice/profile.js'
import { FULL_SCALE } from '../monitor.js'

/** A few samples may touch full scale in any normalised file. */
const TOLERATED_CLIPS = 20

/** What a singer is asked to do for a profile. Each step leaves a moment to read its prompt. */
export const CALIBRATION_STEPS = [
  { seconds: 3, prompt: 'Stay quiet, with the room as it will be.' },
  { seconds: 5, prompt: 'Sing as softly as you will on stage.' },
  { seconds: 5, prompt: 'Sing as loudly as you will.' },
  { seconds: 6, prompt: 'Slide from your lowest note to your highest.' },
  { seconds: 6, prompt: 'On one easy note, sing "ee", "ah" and "oo".' },
] as const

export const profileSchema = singerProfileSchema.safeExtend({
  /** By each instrument's name. The singer may change them. */
  octaves: z.record(z.string(), z.int().min(-4).max(4)).default({}),
})
export type Profile = z.infer<typeof profileSchema>

export function hasClipped({ samples }: Sound): boolean {
  return samples.filter((sample) => Math.abs(sample) >= FULL_SCALE).length > TOLERATED_CLIPS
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
