// What project.json holds: a Project, with a file's name in place of each clip's audio, and no length.
import * as z from 'zod'
import { settingsChangeSchema } from '../engine/settings.js'
import { HIGHEST_KEY } from '../score/edit.js'
import type { Curves, Note } from '../score/score.js'
import {
  LONGEST_NAME, LONGEST_SECONDS, LOUDEST_LEVEL_DB, type Project, type ProjectTrack, SOFTEST_LEVEL_DB,
} from './project-model.js'

/** A field that is added to the type must be added here, or a saved project would not open again. */
type Fields<Type> = Record<keyof Type, z.ZodType>

const name = z.string().max(LONGEST_NAME)
const seconds = z.number().min(0)
const semitones = z.number().min(-HIGHEST_KEY).max(HIGHEST_KEY)
const share = z.number().min(0).max(1)
const rises = (values: readonly number[]): boolean => values.every((value, index) => !(value < values[index - 1]))

const curve = z
  .strictObject({ values: z.array(semitones).min(1), places: z.array(share).optional() })
  .refine(
    ({ values, places }) => !places || (places.length === values.length && rises(places)),
    'expected one place for each value, in rising order',
  )
  .optional()

const note = z
  .strictObject({
    key: z.int().min(0).max(HIGHEST_KEY),
    startSeconds: seconds,
    endSeconds: seconds,
    force: share,
    attack: share,
    slurred: z.boolean(),
    centreSemitones: semitones.optional(),
    curves: z.strictObject({
      bendSemitones: curve,
      effort: curve,
      vibrato: curve,
      brightness: curve,
      vowel: curve,
      openness: curve,
      breathiness: curve,
      roughness: curve,
    } satisfies Fields<Curves>),
  } satisfies Fields<Note>)
  .refine(({ startSeconds, endSeconds }) => endSeconds >= startSeconds, 'the note ends before it starts')

const clip = { startSeconds: z.number().min(-LONGEST_SECONDS), file: z.string() }
const fader = { levelDb: z.number().min(SOFTEST_LEVEL_DB).max(LOUDEST_LEVEL_DB), isMuted: z.boolean() }
const pitch = z.strictObject({
  startSeconds: z.number(),
  stepSeconds: z.number().min(0.001),
  keys: z.array(z.number().nullable()),
})

const track = z.strictObject({
  name,
  notes: z.array(note).refine(
    (notes) => rises(notes.map(({ startSeconds }) => startSeconds)),
    'expected the notes in the order of their starts',
  ),
  isDrums: z.boolean().optional(),
  settings: settingsChangeSchema,
  ...fader,
  voice: z.strictObject({ ...clip, pitch }).optional(),
} satisfies Fields<ProjectTrack>)

export const projectSchema = z.strictObject({
  name,
  tempo: z
    .array(z.strictObject({ seconds: z.number(), beat: z.number(), bpm: z.number().positive() }))
    .min(1)
    .refine(
      (changes) => rises(changes.map((change) => change.seconds)) && rises(changes.map((change) => change.beat)),
      'expected the changes in order of time',
    ),
  meter: z.strictObject({ count: z.int().min(1).max(255), unit: z.int().min(1).max(256) }),
  swingPercent: z.number().gt(0).lt(100),
  keySignature: z.strictObject({ sharps: z.int().min(-7).max(7), mode: z.enum(['major', 'minor']) }).optional(),
  tracks: z.array(track),
  backing: z.strictObject({ name, ...clip, ...fader }).optional(),
} satisfies Fields<Omit<Project, 'seconds'>>)
