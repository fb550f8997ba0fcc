import * as z from 'zod'
import { USUAL_SENSITIVITY } from './constants.js'

/** What counts as voice. */
export const voiceSettings = z.object({
  gateDb: z.number().min(-90).max(0).nullable().default(null).meta({
    flag: '--gate <db|auto>',
    title: 'Gate',
    description: 'the level in dBFS that a note must reach; auto follows the room and the singer',
  }),
  sensitivity: z.number().min(0).max(1).default(USUAL_SENSITIVITY).meta({
    flag: '--sensitivity <x>',
    title: 'Sensitivity',
    description: 'lower ignores more of the room and the band; higher catches softer notes and syllables',
  }),
})
export type VoiceSettings = z.infer<typeof voiceSettings>
