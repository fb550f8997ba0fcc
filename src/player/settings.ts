import * as z from 'zod'
import { MORPH_METHODS } from '../envelope/interpolator.js'
import { MORPH_FEATURES } from './setup.js'

/** A depth that replaces the instrument's own, unless it is null. */
function depth(title: string, description: string): z.ZodDefault<z.ZodNullable<z.ZodNumber>> {
  return z.number().min(0).max(1).nullable().default(null).meta({ title, description })
}

/** How the voice is turned into an instrument's sound. Those with no flag are for presets and controllers. */
export const playerSettings = z.object({
  octave: z.int().min(-4).max(4).nullable().default(null).meta({
    flag: '--octave <n>',
    title: 'Octave',
    description: "sounding pitch against sung pitch, in place of the instrument's own",
  }),
  snapStrength: z.number().min(0).max(1).default(1).meta({
    flag: '--snap-strength <x>',
    title: 'Snap strength',
    description: 'how far a pitch is pulled to the scale or chord',
  }),
  snapMs: z.number().min(0).max(500).default(40).meta({
    flag: '--snap-ms <ms>',
    title: 'Snap time',
    description: 'how slowly it is pulled: 0 is hard, 40 or more keeps vibrato',
  }),
  frets: z
    .boolean()
    .default(false)
    .meta({ flag: '--frets', title: 'Frets', description: 'step from semitone to semitone, with no bend' }),
  morph: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .meta({ flag: '--morph <x>', title: 'Morph', description: "timbre, from the instrument's to the voice's" }),
  morphMethod: z
    .enum(MORPH_METHODS)
    .default('linear')
    .meta({
      flag: '--morph-method <name>',
      title: 'Morph method',
      description: 'how the two timbres are interpolated',
    }),
  morphFollows: z
    .enum(MORPH_FEATURES)
    .nullable()
    .default(null)
    .meta({ title: 'Morph follows', description: 'a feature of the voice that moves the morph' }),
  morphFollowDepth: z
    .number()
    .min(-1)
    .max(1)
    .default(1)
    .meta({ title: 'Morph follow depth', description: 'how much of that feature is added to the morph' }),
  sharpness: depth('Sharpness', "how much the rise of the voice's gain sets the sharpness of the attack"),
  brightness: depth('Brightness', "how much the voice's spectral tilt sets the brightness"),
  breath: depth('Breath', 'how much breathiness raises the residual'),
  growl: depth('Growl', 'how much roughness makes a growl'),
  plunger: depth('Plunger', 'how far a closed vowel shuts a plunger mute'),
  vowelShade: depth('Vowel shade', 'how much the vowel shades the tone'),
})
export type PlayerSettings = z.infer<typeof playerSettings>
