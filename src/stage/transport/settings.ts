import * as z from 'zod'
import { FASTEST_BPM, SLOWEST_BPM, takeSettings } from '../../score/settings.js'

/** What there is to sing to. These belong to the song and not the sound, so no preset holds them. */
export const transportSettings = z.strictObject({
  bpm: z.number().min(SLOWEST_BPM).max(FASTEST_BPM).nullable().default(null).meta({
    flag: '--bpm <tempo>',
    description: 'quarter notes a minute; without it, taps or the first loop set the tempo',
  }),
  meter: takeSettings.shape.meter,
  click: z.boolean().default(false).meta({ flag: '--click', description: 'play a click' }),
  clickDb: z.number().min(-40).max(0).default(-12).meta({
    flag: '--click-volume <db>',
    description: "the click's peak level",
  }),
  countInBars: z.int().min(0).max(8).default(0).meta({
    flag: '--count-in <bars>',
    description: 'bars of click before the first',
  }),
  backingDb: z.number().min(-40).max(6).default(0).meta({
    flag: '--backing-volume <db>',
    description: "the backing's level",
  }),
  midiClock: z.enum(['send', 'follow']).nullable().default(null).meta({
    flag: '--midi-clock <role>',
    description: 'send MIDI clock to --midi-out, or follow that of --midi-in',
  }),
})
export type TransportSettings = z.infer<typeof transportSettings>
