// The JSON files that users keep and edit: presets, profiles, recipes and set lists.
import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import type { z } from 'zod'
import { UserError } from '../../errors.js'
import { encodeJson, parseJson } from '../../formats/json.js'
import { makeFolder, writeOutput } from './output.js'
import { readText } from './text-file.js'

/** A recipe of ten thousand recordings is a few megabytes. Anything larger was named by mistake. */
const LARGEST_BYTES = 32 * 2 ** 20

/** The fields that hold a path from the file's own folder, in any kind of file. */
const PATH_FIELDS = ['path', 'instrument', 'preset']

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
  const text = await readText(path, kind, LARGEST_BYTES)
  return parseJson(text, schema, `The ${kind} ${path}`, (field, value) => findEscapedPath(path, field, value))
}

/** Throws if saving a file of this kind at `path` would replace anything but another of its kind. */
export async function refuseOtherJson(path: string, schema: z.ZodType, kind: string): Promise<void> {
  if (!existsSync(path)) return
  await readVersionedJson(path, schema, kind).catch(() => {
    throw new UserError(`${path} does not load as a ${kind}, so it is not replaced. Remove it, or give another name.`)
  })
}

/** Writes readable JSON atomically, with its format version first, and makes the folder if need be. */
export async function writeJson(path: string, value: object): Promise<void> {
  await makeFolder(dirname(path))
  await writeOutput(path, encodeJson(value))
}
