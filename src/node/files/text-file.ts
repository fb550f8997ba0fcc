import { createReadStream } from 'node:fs'
import { UserError } from '../../errors.js'
import { decodeText } from '../../formats/text.js'
import { fileError } from './file-error.js'

/**
 * Reads no further than `largestBytes`, so that a recording named by mistake, or an endless pipe, is refused at once.
 * @param kind What the file is, for messages: 'preset', 'chart'.
 */
export async function readText(path: string, kind: string, largestBytes: number): Promise<string> {
  try {
    const bytes = Buffer.concat((await createReadStream(path, { end: largestBytes }).toArray()) as Buffer[])
    if (bytes.length > largestBytes) throw new UserError(`${path} is too large to be a ${kind}. Check the path.`)
    return decodeText(bytes)
  } catch (error) {
    throw fileError('read', `the ${kind} ${path}`, error)
  }
}
