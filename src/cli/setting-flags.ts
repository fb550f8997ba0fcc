// Flags made from a settings schema, so that a setting is described in one place.
import { type Command, InvalidArgumentError, Option } from 'commander'
import * as z from 'zod'

type Shape = Record<string, z.ZodType>

function flagOf(field: z.ZodType): string | undefined {
  const flag = field.meta()?.flag
  return typeof flag === 'string' ? flag : undefined
}

/** The field without its default, its null, or a word that it also takes. */
function innermost(field: z.ZodType): z.ZodType {
  if (field instanceof z.ZodUnion) return field.options[0] as z.ZodType
  return field instanceof z.ZodDefault || field instanceof z.ZodNullable
    ? innermost(field.unwrap() as z.ZodType)
    : field
}

function expectation(field: z.ZodType): string | undefined {
  const inner = innermost(field)
  if (inner instanceof z.ZodEnum) return inner.options.join(', ')
  return inner instanceof z.ZodNumber ? `${inner.minValue} to ${inner.maxValue}` : undefined
}

/** Reads a flag's text. A choice is in any case. 'off' is null, and so is 'auto' where it is no choice. */
export function parseFlag(field: z.ZodType, text: string): unknown {
  const word = text.toLowerCase()
  const readings: unknown[] = [word === 'off' ? null : text.trim() === '' ? text : Number(text), text]
  if (innermost(field) instanceof z.ZodEnum || word === 'auto') readings.push(word)
  if (word === 'auto') readings.push(null)
  const read = readings.map((value) => field.safeParse(value)).find((result) => result.success)
  if (read) return read.data
  const refusal = readings
    .flatMap((value) => field.safeParse(value).error?.issues ?? [])
    .find(({ code }) => code === 'custom')
  if (refusal)
    throw new InvalidArgumentError(`${refusal.message.replace(/^expected/, 'Give').replace(/^(?!Give)/, 'It ')}.`)
  const inner = innermost(field)
  const kind =
    inner instanceof z.ZodNumber
      ? `${inner.safeParse((inner.minValue ?? 0) + 0.5).success ? 'a' : 'a whole'} number from`
      : 'one of'
  const expected = expectation(field)
  throw new InvalidArgumentError(
    expected ? `Give ${kind} ${expected}.` : (field.safeParse(text).error?.issues[0].message ?? ''),
  )
}

/** Adds a flag for each field whose metadata has one, as `{ flag: '--tuning <hz>', description }`. */
export function addSettingFlags(command: Command, shape: Shape): Command {
  for (const field of Object.values(shape)) {
    const flag = flagOf(field)
    if (flag === undefined) continue
    const usual = field.safeParse(undefined).data
    const notes = [
      expectation(field),
      typeof usual === 'number' || typeof usual === 'string' ? `default ${usual}` : undefined,
    ].filter(Boolean)
    const option = new Option(flag, `${field.description}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`)
    // Commander would turn a parsed null into an empty string, so the value travels in a box.
    command.addOption(option.isBoolean() ? option : option.argParser((text) => ({ value: parseFlag(field, text) })))
    if (option.isBoolean()) command.addOption(new Option(`--no-${option.name()}`).hideHelp())
  }
  return command
}

/**
 * The settings that the user gave as flags, by their names in the schema. The rest are absent, for a preset to fill.
 */
export function settingsFromFlags<S extends Shape>(command: Command, shape: S): Partial<z.infer<z.ZodObject<S>>> {
  const given: Record<string, unknown> = {}
  for (const [name, field] of Object.entries(shape)) {
    const flag = flagOf(field)
    const parsed = (flag && command.getOptionValue(new Option(flag).attributeName())) as
      { value: unknown } | boolean | undefined
    if (parsed !== undefined) given[name] = typeof parsed === 'boolean' ? parsed : parsed.value
  }
  return given as Partial<z.infer<z.ZodObject<S>>>
}
