import * as z from 'zod'
import { DEFAULT_BPM, type Meter, STRAIGHT_PERCENT } from './score.js'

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

export const SLOWEST_BPM = 30
export const FASTEST_BPM = 400
export const MOST_SWING_PERCENT = 80
const METER = /^([2-9]|1[0-6])\/([248])$/

/** Reads '3/4' or '6/8'. Undefined for what is no meter of ours. */
export function parseMeter(text: string): Meter | undefined {
  const match = METER.exec(text)
  return match ? { count: Number(match[1]), unit: Number(match[2]) } : undefined
}

const tempo = z.custom<number | 'auto'>(
  (value) => value === 'auto' || (typeof value === 'number' && value >= SLOWEST_BPM && value <= FASTEST_BPM),
  `expected a number from ${SLOWEST_BPM} to ${FASTEST_BPM}, or auto`,
)
const meter = z.string().refine(parseMeter, 'expected a meter such as 3/4 or 6/8: from 2 to 16, over 2, 4 or 8')

/** What can be done only with a whole take in view, and the file's tempo. */
export const takeSettings = z.object({
  bpm: tempo.default(DEFAULT_BPM).meta({
    flag: '--bpm <tempo>',
    title: 'Tempo',
    description: `your project's quarter notes a minute, ${SLOWEST_BPM} to ${FASTEST_BPM}; auto finds them`,
  }),
  meter: meter.default('4/4').meta({ flag: '--meter <count/unit>', title: 'Meter', description: 'the time signature' }),
  grid: z.enum(GRID_NAMES).nullable().default(null).meta({
    flag: '--grid <step>',
    title: 'Grid',
    description: 'move notes, with their bends, to this grid at --bpm; t is triplets',
  }),
  swingPercent: z.number().min(STRAIGHT_PERCENT).max(MOST_SWING_PERCENT).default(STRAIGHT_PERCENT).meta({
    flag: '--swing <percent>',
    title: 'Swing',
    description: "the first step's share of each pair on the grid; 67 is a triplet feel",
  }),
  downbeatSeconds: z.number().min(0).max(86400).default(0).meta({
    flag: '--downbeat <seconds>',
    title: 'Downbeat',
    description: 'when a bar begins in the recording',
  }),
  follow: z.enum(['tuning', 'drift']).nullable().default(null).meta({
    flag: '--follow <what>',
    title: 'Follow',
    description: 'bring into tune a singer who is flat or sharp throughout, or who drifts',
  }),
})
export type TakeSettings = z.infer<typeof takeSettings>
