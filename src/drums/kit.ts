// A kit is examples, not a classifier: it is fitted each time that it is opened, so it gains from every better fit.
import * as z from 'zod'
import { SHAPE_LENGTH } from './burst.js'
import { MOST_SOUNDS } from './model.js'

/** With fewer, there is no telling how a sound varies. */
export const FEWEST_EXAMPLES = 5
export const USUAL_EXAMPLES = 10
/** More add nothing but time. */
export const MOST_EXAMPLES = 40
export const LONGEST_NAME = 64
/** A longer "boom" could not be told from a note. */
export const LONGEST_PITCHED_SECONDS = 0.4

const SHAPE_TEXT = new RegExp(`^-?\\d{1,3}( -?\\d{1,3}){${SHAPE_LENGTH - 1}}$`)
/** A burst's shape in whole dB, as one line of the file. */
const shapeText = z.string().regex(SHAPE_TEXT, `expected ${SHAPE_LENGTH} whole numbers. Learn the kit again`)

const soundSchema = z.strictObject({
  name: z.string().min(1).max(LONGEST_NAME),
  /** The MIDI key that it plays, which is the one field that is meant to be edited. */
  key: z.number().int().min(0).max(127),
  usualDb: z.number().min(-200).max(100),
  /** For how long after its start it can have a pitch, as "boom" does. */
  pitchedSeconds: z.number().min(0).max(LONGEST_PITCHED_SECONDS),
  examples: z.array(shapeText).min(FEWEST_EXAMPLES).max(MOST_EXAMPLES),
  /** The bursts that came later within the examples. */
  sequels: z.array(shapeText).max(MOST_EXAMPLES),
})

export const kitSchema = z.strictObject({
  /** The lowest of its recordings' rates, which says how many of the bands they filled. */
  sampleRateHz: z.number().min(1000),
  sounds: z.array(soundSchema).min(1).max(MOST_SOUNDS),
})

export type KitSound = z.infer<typeof soundSchema>
export type Kit = z.infer<typeof kitSchema>

export const textOfShape = (shape: Float32Array): string => Array.from(shape, Math.round).join(' ')
export const shapeOfText = (text: string): Float32Array => Float32Array.from(text.split(' '), Number)
