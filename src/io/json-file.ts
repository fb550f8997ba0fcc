// The JSON files that users keep and edit: presets, profiles, recipes and set lists.
import { existsSync } from 'node:fs'
import { readFile, stat } from 'node:fs/promises'
import { dirname, resolve } from 'node:path'
import type { z } from 'zod'
import { UserError } from '../errors.js'
import { fileError } from './file-error.js'
import { findSyntaxError } from './json-syntax.js'
import { makeFolder, writeOutput } from './output.js'
import { closest } from './suggest.js'

export const FORMAT_VERSION = 1
/** A recipe of ten thousand recordings is a few megabytes. Anything larger was named by mistake. */
const LARGEST_BYTES = 32 * 2 ** 20

/** The fields that hold a path from the file's own folder, in any kind of file. */
const PATH_FIELDS = ['path', 'instrument', 'preset']

type Definition = { shape?: Record<string, z.ZodType>; options?: z.ZodType[] } &
  Partial<Record<'innerType' | 'element' | 'valueType' | 'in', z.ZodType>>

/** Decodes text as editors save it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes
  if ((first === 0xfe && second === 0xff) || first === 0) {
    return new TextDecoder('utf-16le').decode(Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16())
  }
  return new TextDecoder((first === 0xff && second === 0xfe) || second === 0 ? 'utf-16le' : 'utf-8').decode(bytes)
}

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
  throw new UserError(`${name}: ${describe(first, schema)}`)
}

/** A path that the JSON file at `holder` gives. It may have been written on Windows. */
export function pathFrom(holder: string, written: string): string {
  const literal = resolve(dirname(holder), written)
  return existsSync(literal) ? literal : resolve(dirname(holder), written.replaceAll('\\', '/'))
}

/** A Windows path such as `takes\new` is valid JSON, but holds a line feed. */
function findEscapedPath(holder: string, field: string, value: unknown): string | undefined {
  if (typeof value !== 'string' || !PATH_FIELDS.includes(field) || !/[\b\f\n\r\t]/.test(value)) return undefined
  if (existsSync(pathFrom(holder, value))) return undefined
  return `"${field}": ${JSON.stringify(value)} has a lone backslash. Write / between folders.`
}

/** @param kind What the file is, for messages: 'preset', 'recipe'. */
export async function readVersionedJson<Schema extends z.ZodType>(
  path: string, schema: Schema, kind: string,
): Promise<z.output<Schema>> {
  const name = `The ${kind} ${path}`
  let text: string
  try {
    if ((await stat(path)).size > LARGEST_BYTES) {
      throw new UserError(`${path} is too large to be a ${kind}. Check the path.`)
    }
    text = decodeText(await readFile(path))
  } catch (error) {
    throw fileError('read', `the ${kind} ${path}`, error)
  }
  let value: unknown, mistake: string | undefined
  try {
    value = JSON.parse(text, (field, held: unknown) => {
      mistake ??= findEscapedPath(path, field, held)
      return held
    })
  } catch {
    throw new UserError(`${name} is not valid JSON at ${findSyntaxError(text) ?? 'its brackets, which lie too deep'}.`)
  }
  if (mistake) throw new UserError(`${name}: ${mistake}`)
  return parseVersioned(value, schema, name)
}

/** Writes readable JSON atomically, with its format version first, and makes the folder if need be. */
export async function writeJson(path: string, value: object): Promise<void> {
  await makeFolder(dirname(path))
  await writeOutput(path, `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...value }, null, 2)}\n`)
}
