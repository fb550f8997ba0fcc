import * as z from 'zod'
import { DEFAULT_BPM, STRAIGHT_PERCENT } from './score.js'

/** The length of each grid's step, in beats. */
export const GRID_BEATS = {
  '1/4': 1,
  '1/8': 1 / 2,
  '1/16': 1 / 4,
  '1/32': 1 / 8,
  '1/4t': 2 / 3,
  '1/8t': 1 / 3,
  '1/16t': 1 / 6,
} as const
const GRID_NAMES = Object.keys(GRID_BEATS) as (keyof typeof GRID_BEATS)[]

/** What can be done only with a whole take in view, and the file's tempo. */
export const takeSettings = z.object({
  bpm: z.number().min(30).max(400).default(DEFAULT_BPM).meta({
    flag: '--bpm <tempo>',
    title: 'Tempo',
    description: 'the tempo of your project, so that the file lines up with the audio there',
  }),
  grid: z.enum(GRID_NAMES).nullable().default(null).meta({
    flag: '--grid <step>',
    title: 'Grid',
    description: 'move notes, with their bends, to this grid at --bpm; t is triplets',
  }),
  swingPercent: z.number().min(STRAIGHT_PERCENT).max(80).default(STRAIGHT_PERCENT).meta({
    flag: '--swing <percent>',
    title: 'Swing',
    description: "the first step's share of each pair on the grid; 67 is a triplet feel",
  }),
  downbeatSeconds: z.number().min(0).max(86400).default(0).meta({
    flag: '--downbeat <seconds>',
    title: 'Downbeat',
    description: 'when a bar begins in the recording, for the grid',
  }),
  follow: z.enum(['tuning', 'drift']).nullable().default(null).meta({
    flag: '--follow <what>',
    title: 'Follow',
    description: 'bring into tune a singer who is flat or sharp throughout, or who drifts',
  }),
})
export type TakeSettings = z.infer<typeof takeSettings>
