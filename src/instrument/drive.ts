import * as z from 'zod'
import { habitsSchema } from './habits.js'

const depth = (usual: number): z.ZodDefault<z.ZodNumber> => z.number().min(0).max(1).default(usual)

/** How the voice drives an instrument. It is part of a recipe. */
export const driveSchema = z.strictObject({
  /** A blown note follows the voice all along; a plucked one is set going by an onset. */
  excitation: z.enum(['blown', 'plucked']),
  /** Sounding pitch against sung pitch, unless the player says otherwise. */
  octave: z.int().min(-4).max(4).default(0),
  /** 0 keeps the spectral shape where it is, as a horn does; 1 moves it with the pitch, as resampling would. */
  shapeFollowsPitch: depth(0),
  /** The level of the loudest singing over the softest. */
  rangeDb: z.number().min(0).max(60).default(32),
  /** The longest that a note takes to fall by 60 dB once the singer stops. A recorded release plays within it. */
  releaseSeconds: z.number().min(0.01).max(10).default(0.25),
  /** How much the rise of the voice's gain sets the sharpness of the attack. */
  sharpness: depth(0.5),
  /** How much the voice's spectral tilt sets the brightness. */
  brightness: depth(0.25),
  /** How much breathiness raises the residual. */
  breath: depth(0.4),
  /** How much roughness makes a growl. */
  growl: depth(0.3),
  /** How far a closed vowel shuts a plunger mute. */
  plunger: depth(0),
  /** How much the vowel shades the tone. */
  vowelShade: depth(0),
  habits: habitsSchema.optional(),
})
export type Drive = z.infer<typeof driveSchema>
