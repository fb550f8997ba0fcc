// The JSON files that users keep and edit: presets, profiles, recipes and set lists.
import { existsSync } from 'node:fs'
import { readFile, stat } from 'node:fs/promises'
import { dirname, resolve } from 'node:path'
import type { z } from 'zod'
import { UserError } from '../../errors.js'
import { encodeJson, parseJson } from '../../formats/json.js'
import { fileError } from './file-error.js'
import { makeFolder, writeOutput } from './output.js'

export { decodeText } from '../../formats/json.js'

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
  let bytes: Uint8Array
  try {
    if ((await stat(path)).size > LARGEST_BYTES) {
      throw new UserError(`${path} is too large to be a ${kind}. Check the path.`)
    }
    bytes = await readFile(path)
  } catch (error) {
    throw fileError('read', `the ${kind} ${path}`, error)
  }
  return parseJson(bytes, schema, `The ${kind} ${path}`, (field, value) => findEscapedPath(path, field, value))
}

/** Writes readable JSON atomically, with its format version first, and makes the folder if need be. */
export async function writeJson(path: string, value: object): Promise<void> {
  await makeFolder(dirname(path))
  await writeOutput(path, encodeJson(value))
}
