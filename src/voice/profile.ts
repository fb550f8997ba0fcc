import * as z from 'zod'
import { SILENCE_DB } from '../dsp/units.js'

/** Soft and loud closer than this would make every waver of the voice a change of dynamics. */
export const LEAST_RANGE_DB = 12

const levelDb = z.number().min(SILENCE_DB).max(0)
const pitchHz = z.number().min(20).max(2000)
const formantsSchema = z.strictObject({ f1Hz: z.number().positive(), f2Hz: z.number().positive() })

/** What is known of one singer on one microphone. It serves as the analyser's `SingerLevels`. */
export const singerProfileSchema = z.strictObject({
  formatVersion: z.literal(1),
  noiseFloorDb: levelDb,
  softDb: levelDb,
  loudDb: levelDb,
  lowestHz: pitchHz,
  highestHz: pitchHz,
  /** The corners of the vowel plane: "ee", "ah" and "oo". Absent when the singer kept to one vowel. */
  vowels: z.strictObject({ i: formantsSchema, a: formantsSchema, u: formantsSchema }).optional(),
})
  .refine(({ softDb, loudDb }) => loudDb - softDb >= LEAST_RANGE_DB / 2,
    { path: ['loudDb'], message: `it must be at least ${LEAST_RANGE_DB / 2} dB over softDb` })
  .refine(({ lowestHz, highestHz }) => lowestHz <= highestHz,
    { path: ['highestHz'], message: 'it must not be under lowestHz' })

export type SingerProfile = z.infer<typeof singerProfileSchema>
