// The folders in which presets and instruments are kept by name.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { fileError } from './file-error.js'

/** Windows keeps a few names for its devices, and a space at the end is lost on whoever reads the list. */
const PLAIN_NAME = /^(?!(con|prn|aux|nul|com\d|lpt\d)$)[\p{L}\p{N}][\p{L}\p{N}\p{M} _'&()+,#-]{0,63}(?<! )$/iu

/** Whether a name can be a file's on every platform. */
export const isPlainName = (name: string): boolean => PLAIN_NAME.test(name)

/** Whether the user has given a preset's or a profile's path, and not its name. */
export const isJsonPath = (nameOrPath: string): boolean => /[\\/]|\.json$/i.test(nameOrPath)

/**
 * The files with this extension, in any case, sorted by name. Hidden ones, such as the `._` twins that macOS leaves on
 * a memory stick, are passed over. A folder that is not there yet holds none.
 */
export function namedFiles(folder: string, extension: string): { name: string; path: string }[] {
  try {
    return readdirSync(folder)
      .filter((file) => !file.startsWith('.') && file.toLowerCase().endsWith(extension))
      .sort()
      .map((file) => ({ name: file.slice(0, -extension.length), path: join(folder, file) }))
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return []
    throw fileError('read', `the folder ${folder}`, error)
  }
}
