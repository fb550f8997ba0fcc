import * as z from 'zod'

/** What a player moves to change the pitch. */
export const MECHANISMS = ['valves', 'keys', 'slide', 'frets', 'fingerboard'] as const

/** How an instrument is played from note to note. It is part of a recipe. */
export const habitsSchema = z.strictObject({
  mechanism: z.enum(MECHANISMS),
  /** How long the pitch takes from one note of a slur to the next. */
  changeMs: z.number().min(1).max(300),
  /** How far the level dips on the way. The tone dulls with it. */
  dipDb: z.number().min(0).max(30),
  /** The widest vibrato, either way from the note. */
  vibratoCents: z.number().min(0).max(100),
  /** How far a held note strays, either way. Lips never hold a pitch quite still, and one that is sounds dead. */
  wanderCents: z.number().min(0).max(30),
  /** With valves, the key of the open tube's fundamental, from which follow the partials that a fall passes through. */
  tubeKey: z.int().min(12).max(72),
}).partial()
export type Habits = Required<z.infer<typeof habitsSchema>>

/** A B-flat trumpet's tube. */
const USUAL_TUBE_KEY = 46
const USUAL_HABITS: Record<Habits['mechanism'], Omit<Habits, 'mechanism' | 'tubeKey'>> = {
  valves: { changeMs: 25, dipDb: 5, vibratoCents: 18, wanderCents: 8 },
  keys: { changeMs: 18, dipDb: 3, vibratoCents: 22, wanderCents: 5 },
  // A trombonist hides the slide's travel with a soft tongue.
  slide: { changeMs: 50, dipDb: 7, vibratoCents: 25, wanderCents: 9 },
  frets: { changeMs: 8, dipDb: 0, vibratoCents: 12, wanderCents: 0 },
  fingerboard: { changeMs: 45, dipDb: 0, vibratoCents: 20, wanderCents: 0 },
}

/** Fills in what a recipe leaves out. Keys are the blown mechanism that assumes least of an unknown instrument. */
export function habitsOf(given: Partial<Habits> | undefined, isBlown: boolean): Habits {
  const mechanism = given?.mechanism ?? (isBlown ? 'keys' : 'frets')
  return { mechanism, tubeKey: USUAL_TUBE_KEY, ...USUAL_HABITS[mechanism], ...given }
}
