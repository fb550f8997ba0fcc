// The page's controls come from the settings' schema, so a new setting appears there with no more code.
import * as z from 'zod'
import { settingsSchema } from '../engine/settings.js'
import type { Control, SettingName } from './messages.js'

/** Whole numbers make a menu up to this many, as MIDI's do. */
const MAX_MENU_LENGTH = 128

function describe(name: SettingName): Control {
  const field = settingsSchema.shape[name]
  const bare: z.ZodType = field.unwrap()
  const nullable = bare instanceof z.ZodNullable
  const either = nullable ? bare.unwrap() : bare
  // A union is a number, or a word such as "auto".
  const [inner, ...others] = either instanceof z.ZodUnion ? either.options : [either]
  const words = others.flatMap((other) => (other instanceof z.ZodLiteral ? [String(other.value)] : []))
  const labels = { name, title: field.meta()?.title ?? name, description: field.description ?? '', nullable }
  if (inner instanceof z.ZodBoolean) return { ...labels, kind: 'switch' }
  if (inner instanceof z.ZodEnum) return { ...labels, kind: 'choice', options: inner.options }
  if (!(inner instanceof z.ZodNumber)) return { ...labels, kind: 'text' }

  const lowest = inner.minValue ?? -Infinity
  const highest = inner.maxValue ?? Infinity
  const isWhole = !inner.safeParse(lowest + 0.5).success
  if (!isWhole || highest - lowest >= MAX_MENU_LENGTH) return { ...labels, kind: 'range', lowest, highest }
  const numbers = Array.from({ length: highest - lowest + 1 }, (_, step) => lowest + step)
  const options = [...words, ...numbers.filter((number) => inner.safeParse(number).success)]
  return { ...labels, kind: 'choice', options }
}

/** Every setting but the instrument, which is picked from a list that changes. */
export const CONTROLS: readonly Control[] = settingsSchema.keyof().exclude(['instrument']).options.map(describe)
