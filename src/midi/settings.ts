import * as z from 'zod'
import { MIDI_PROFILES, type MidiProfileName } from './profiles.js'

const PROFILE_NAMES = Object.keys(MIDI_PROFILES) as MidiProfileName[]

/** Bank select, data entry and the parameter numbers, which would reprogram the receiver if they followed a voice. */
const RESERVED_CONTROLLERS = [6, 32, 38, 96, 97, 98, 99, 100, 101]

const controller = z
  .number()
  .int()
  .min(1)
  .max(119)
  .refine(
    (number) => !RESERVED_CONTROLLERS.includes(number),
    `cannot be ${RESERVED_CONTROLLERS.join(', ')}, which MIDI reserves`,
  )
  .nullable()
  .default(null)

/** How notes are sent as MIDI, live and to a file. Null leaves a choice to the profile. */
export const midiSettings = z.object({
  midiProfile: z.enum(PROFILE_NAMES).default('paper').meta({
    flag: '--midi-profile <name>',
    title: 'MIDI profile',
    description: 'what kind of instrument receives the MIDI',
  }),
  midiChannel: z.number().int().min(1).max(16).default(1).meta({
    flag: '--midi-channel <number>',
    title: 'MIDI channel',
    description: 'the channel to send on; mpe uses them all',
  }),
  midiProgram: z.number().int().min(1).max(128).nullable().default(null).meta({
    flag: '--midi-program <number>',
    title: 'MIDI program',
    description: 'a program to select; gm selects 57, the trumpet',
  }),
  bendRangeSemitones: z.number().int().min(1).max(96).nullable().default(null).meta({
    flag: '--bend-range <semitones>',
    title: 'Bend range',
    description: 'the reach of a full pitch bend: 2, or 48 for mpe',
  }),
  transposeSemitones: z.number().int().min(-48).max(48).default(0).meta({
    flag: '--transpose <semitones>',
    title: 'MIDI transpose',
    description: 'move the MIDI keys from the sung pitch',
  }),
  certainty: z.number().min(0).max(1).default(0.5).meta({
    flag: '--certainty <amount>',
    title: 'Note certainty',
    description: 'live MIDI: 0 sends a note soonest, 1 waits to be sure of it',
  }),
  vowelCc: controller.meta({
    flag: '--vowel-cc <number>',
    title: 'Vowel CC',
    description: 'send the vowel, from "oo" to "ee", as this controller',
  }),
  breathinessCc: controller.meta({
    flag: '--breathiness-cc <number>',
    title: 'Breathiness CC',
    description: 'send breathiness as this controller',
  }),
  roughnessCc: controller.meta({
    flag: '--roughness-cc <number>',
    title: 'Roughness CC',
    description: 'send roughness as this controller',
  }),
})
export type MidiSettings = z.infer<typeof midiSettings>
