import * as z from 'zod'
import { CONCERT_A_HZ } from '../dsp/units.js'
import { parseChord } from './chord.js'
import { SCALE_NAMES, parseKey } from './key.js'

/** Longer than any real chord or key. */
const MOST_QUOTED = 40

const refusal = (wanted: string): { error: (issue: { input?: unknown }) => string } => ({
  error: ({ input }) => `expected ${wanted}, not ${JSON.stringify(String(input).slice(0, MOST_QUOTED))}`,
})

/** The settings that say which pitches are right, for sound and MIDI alike. Null is off. */
export const musicSettings = z.object({
  tuningHz: z
    .number()
    .min(390)
    .max(490)
    .default(CONCERT_A_HZ)
    .meta({ flag: '--tuning <hz>', title: 'Tuning', description: 'the pitch of A4' }),
  key: z
    .string()
    .refine((text) => parseKey(text) !== undefined, refusal('a key such as Bb, F#m or "D dorian"'))
    .nullable()
    .default(null)
    .meta({
      flag: '--key <note>',
      title: 'Key',
      description: 'snap to a key such as Bb or F#m, or to --scale on this note',
    }),
  scale: z
    .enum(SCALE_NAMES)
    .nullable()
    .default(null)
    .meta({ flag: '--scale <name>', title: 'Scale', description: 'snap to this scale (on C, unless --key says)' }),
  chord: z
    .string()
    .refine((text) => parseChord(text) !== undefined, refusal('a chord such as Bbm7, C7(b9), F#ø7 or C/E'))
    .nullable()
    .default(null)
    .meta({
      flag: '--chord <symbol>',
      title: 'Chord',
      description: 'snap to the notes of a chord such as Bbm7, in place of a scale',
    }),
})
