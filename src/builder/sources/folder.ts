import { readdirSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../../errors.js'
import { isDatabase } from '../../node/database/seal.js'
import { SIDECAR } from '../recipe.js'
import type { Listing } from './recording.js'

/** Hidden files, and what archivers and package managers leave: nobody needs telling about these. */
const IGNORED = /^\.|^__MACOSX$|^node_modules$/

/** The same on every machine, with `take2` before `take10`. */
const inOrder = new Intl.Collator('en', { numeric: true }).compare

/** Every file below a folder. Which of them are audio is known only by their content, when they are read. */
export function listFolder(root: string): Listing {
  const listing: Listing = { recordings: [], leftOut: [] }
  const visited = new Set<string>()
  const visit = (file: string): void => {
    const path = join(root, file)
    try {
      // A link may lead back up the tree, or to a file that is listed already.
      const real = realpathSync(path)
      if (visited.has(real)) return
      visited.add(real)
      const stats = statSync(path)
      if (stats.isDirectory()) {
        for (const name of readdirSync(path).sort(inOrder)) {
          if (!IGNORED.test(name)) visit(file ? `${file}/${name}` : name)
        }
      } else if (!stats.isFile()) listing.leftOut.push({ file, reason: 'it is not a file' })
      else if (!file.endsWith(SIDECAR) && !isDatabase(path)) listing.recordings.push({ file, audio: path })
    } catch (error) {
      listing.leftOut.push({ file: file || '.', reason: `it cannot be read (${messageOf(error)})` })
    }
  }
  visit('')
  return listing
}
