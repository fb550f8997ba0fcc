import * as z from 'zod'
import { kitSettings } from '../drums/settings.js'
import { midiSettings } from '../midi/settings.js'
import { musicSettings } from '../music/settings.js'
import { LONGEST_NAME, playerSettings } from '../player/settings.js'
import { voiceSettings } from '../voice/settings.js'
import { mixSettings } from './mix-settings.js'

/** The settings that shape the sound. */
export const soundSettings = z.object({
  instrument: z.string().min(1).max(LONGEST_NAME).default('trumpet').meta({
    flag: '-i, --instrument <name>', title: 'Instrument', description: "an instrument's name, or a database's path",
  }),
  ...musicSettings.shape,
  ...playerSettings.shape,
  ...mixSettings.shape,
  ...kitSettings.shape,
  ...voiceSettings.shape,
})

/** Every setting. Flags, presets, controllers and the performer's page all go through it. */
export const settingsSchema = z.strictObject({ ...soundSettings.shape, ...midiSettings.shape })
export type Settings = z.infer<typeof settingsSchema>

export const DEFAULT_SETTINGS: Readonly<Settings> = Object.freeze(settingsSchema.parse({}))

const withoutDefaults = Object.entries(settingsSchema.shape).map(([name, field]) => [name, field.unwrap().optional()])

/** Some of the settings. Those left out stay out, where `settingsSchema` would fill in their defaults. */
export const settingsChangeSchema = z.strictObject(Object.fromEntries(withoutDefaults)) as z.ZodType<Partial<Settings>>
