import * as z from 'zod'
import { MORPH_METHODS } from '../envelope/interpolator.js'
import { HORN_MUTES } from '../synth/horn-mute.js'
import { MOST_SECTION_VOICES, harmonyMistake, itemsOf } from './harmony.js'
import { MORPH_FEATURES } from './morph-feature.js'

/** A depth that replaces the instrument's own, unless it is null. */
function depth(title: string, description: string): z.ZodDefault<z.ZodNullable<z.ZodNumber>> {
  return z.number().min(0).max(1).nullable().default(null).meta({ title, description })
}

/** As long as a path may be. */
export const LONGEST_NAME = 4096

const harmony = z.string().superRefine((text, context) => {
  const message = harmonyMistake(text)
  if (message !== undefined) context.addIssue({ code: 'custom', message })
})

const section = z.string().max(LONGEST_NAME).refine(
  (text) => itemsOf(text).length <= MOST_SECTION_VOICES && itemsOf(text).every(Boolean),
  `expected up to ${MOST_SECTION_VOICES} instruments with commas between, such as tenor-sax,trombone`,
)

/** How the voice is turned into an instrument's sound. Those with no flag are for presets and controllers. */
export const playerSettings = z.object({
  octave: z.union([z.int().min(-4).max(4), z.literal('auto')]).nullable().default(null).meta({
    flag: '--octave <n>',
    title: 'Octave',
    description: "sounding pitch against sung pitch, in place of the instrument's own; auto fits your range to it",
  }),
  inflection: z.number().min(0).max(1).default(1).meta({
    flag: '--inflection <x>',
    title: 'Inflection',
    description: "1 is the voice's own pitch curve, 0 the line as a player of the instrument would play it",
  }),
  harmony: harmony.nullable().default(null).meta({
    flag: '--harmony <list>',
    title: 'Harmony',
    description: 'more voices, at intervals of the key or chord such as -3,-5, or voiced close or drop-2',
  }),
  section: section.nullable().default(null).meta({
    flag: '--section <list>',
    title: 'Section',
    description: 'the instruments of those voices, such as tenor-sax,trombone',
  }),
  hornMute: z.enum(HORN_MUTES).nullable().default(null).meta({
    flag: '--horn-mute <name>',
    title: 'Horn mute',
    description: 'a mute in the bell',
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
  morphTo: z.string().min(1).max(LONGEST_NAME).nullable().default(null).meta({
    flag: '--morph-to <name>',
    title: 'Morph to',
    description: 'an instrument for --morph to move toward, in place of the voice',
  }),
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
