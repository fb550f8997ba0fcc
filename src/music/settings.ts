import * as z from 'zod'
import { CONCERT_A_HZ } from '../dsp/units.js'
import { CHORDS, SCALES, type ScaleName, chordMask, parseRoot } from './scale.js'

const SCALE_NAMES = Object.keys(SCALES) as ScaleName[]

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
    .refine(
      (text) => parseRoot(text)?.rest === '',
      'expected a note such as C, F# or Bb, and a mode such as minor as the scale',
    )
    .nullable()
    .default(null)
    .meta({
      flag: '--key <note>',
      title: 'Key',
      description: 'snap to a scale on this note (major, unless --scale says)',
    }),
  scale: z
    .enum(SCALE_NAMES)
    .nullable()
    .default(null)
    .meta({ flag: '--scale <name>', title: 'Scale', description: 'snap to this scale (on C, unless --key says)' }),
  chord: z
    .string()
    .refine(
      (text) => chordMask(text) !== undefined,
      `expected a root such as Bb, alone or with one of${[...CHORDS.keys()].join(' ')}`,
    )
    .nullable()
    .default(null)
    .meta({
      flag: '--chord <symbol>',
      title: 'Chord',
      description: 'snap to the notes of a chord such as Bbm7, in place of a scale',
    }),
})
