// Checks what a user's JSON file holds against its schema, and says what is wrong in the file's own terms.
import type { z } from 'zod'
import { UserError } from '../errors.js'
import { findSyntaxError } from './json-syntax.js'
import { closest } from './suggest.js'
import { decodeText } from './text.js'

export const FORMAT_VERSION = 1

type Definition = { shape?: Record<string, z.ZodType>; options?: z.ZodType[] } &
  Partial<Record<'innerType' | 'element' | 'valueType' | 'in', z.ZodType>>

/** The fields that the schema allows in the object at `path`. */
function fieldsAt(schema: z.ZodType | undefined, path: PropertyKey[]): string[] {
  if (!schema) return []
  const { shape, options, innerType, element, valueType, in: input } = schema.def as Definition
  if (options) return options.flatMap((option) => fieldsAt(option, path))
  if (innerType ?? input) return fieldsAt(innerType ?? input, path)
  if (path.length === 0) return Object.keys(shape ?? {})
  return fieldsAt(element ?? valueType ?? shape?.[String(path[0])], path.slice(1))
}

function fieldName(path: PropertyKey[]): string {
  return path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('').replace(/^\./, '')
}

/** What to do with a field that the object at `path` does not have. */
function adviceOn(field: string, schema: z.ZodType, path: PropertyKey[]): string {
  const siblings = fieldsAt(schema, path)
  const holder = siblings.find((sibling) => fieldsAt(schema, [...path, sibling]).includes(field))
  if (holder) return `Move it inside "${holder}".`
  const meant = closest(field, siblings)
  return meant ? `Did you mean "${meant}"?` : `The fields there are ${siblings.join(', ')}.`
}

/** A user knows an entry in a long list by the file that it names, and not by its index. */
function fileNamedAbove(value: unknown, [key, ...rest]: PropertyKey[]): string | undefined {
  const held = key === undefined ? undefined : (value as Record<PropertyKey, { file?: unknown } | null>)[key]
  if (!held) return undefined
  return typeof key === 'number' && typeof held.file === 'string' ? held.file : fileNamedAbove(held, rest)
}

function describe(issue: z.core.$ZodIssue, schema: z.ZodType): string {
  if (issue.code === 'unrecognized_keys') {
    const [field] = issue.keys
    return `"${fieldName([...issue.path, field])}" is not a known field. ${adviceOn(field, schema, issue.path)}`
  }
  const field = issue.path.length > 0 ? `"${fieldName(issue.path)}"` : 'its content'
  if (issue.code === 'invalid_type' && issue.input === undefined) return `${field} is missing. Add it.`
  if (issue.code !== 'invalid_value') {
    return `${field} is wrong: ${issue.message.replace(/^Invalid input: /, '').replace(/\.$/, '')}.`
  }
  const choices = issue.values.map(String)
  const meant = typeof issue.input === 'string' ? closest(issue.input, choices) : undefined
  return `${field} must be one of ${choices.join(', ')}.${meant ? ` Did you mean "${meant}"?` : ''}`
}

/**
 * Checks a value against its schema, which should be strict so that a misspelt field is noticed. The schema may
 * declare `formatVersion` or leave it out; a file without one is version 1.
 * @param name Starts the error message, as in "The preset warm.json".
 */
export function parseVersioned<Schema extends z.ZodType>(
  value: unknown, schema: Schema, name: string,
): z.output<Schema> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new UserError(`${name} must hold an object, in { }.`)
  }
  const { formatVersion = FORMAT_VERSION, ...fields } = value as Record<string, unknown>
  if (typeof formatVersion === 'number' && formatVersion > FORMAT_VERSION) {
    throw new UserError(
      `${name} has format version ${formatVersion}, from a newer scatsynth. Update scatsynth to open it.`,
    )
  }
  if (formatVersion !== FORMAT_VERSION) {
    throw new UserError(`${name}: "formatVersion" must be the number ${FORMAT_VERSION}.`)
  }
  const declared = fieldsAt(schema, []).includes('formatVersion')
  const result = schema.safeParse(declared ? { formatVersion, ...fields } : fields, { reportInput: true })
  if (result.success) return result.data
  // A misspelt field also counts as a missing one, and the spelling is the cause.
  const { issues } = result.error
  const first = issues.find((issue) => issue.code === 'unrecognized_keys') ?? issues[0]
  const file = fileNamedAbove(fields, first.path)
  throw new UserError(`${name}${file ? `, in its entry for ${file}` : ''}: ${describe(first, schema)}`)
}

/**
 * Reads a user's JSON file, and checks it as `parseVersioned` does.
 * @param findMistake Sees each field, and may say what is wrong with it.
 */
export function parseJson<Schema extends z.ZodType>(
  content: Uint8Array | string, schema: Schema, name: string,
  findMistake?: (field: string, value: unknown) => string | undefined,
): z.output<Schema> {
  const text = typeof content === 'string' ? content : decodeText(content)
  let value: unknown, mistake: string | undefined
  try {
    value = JSON.parse(text, findMistake && ((field, held: unknown) => {
      mistake ??= findMistake(field, held)
      return held
    }))
  } catch {
    throw new UserError(`${name} is not valid JSON at ${findSyntaxError(text) ?? 'its brackets, which lie too deep'}.`)
  }
  if (mistake) throw new UserError(`${name}: ${mistake}`)
  return parseVersioned(value, schema, name)
}

/** Readable JSON, with its format version first. */
export function encodeJson(value: object): string {
  return `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...value }, null, 2)}\n`
}
