import { realpathSync, statSync } from 'node:fs'
import { SIDECAR } from '../../builder/recipe.js'
import { isDatabase } from '../database/seal.js'
import { fileError } from '../files/file-error.js'
import { reasonOf } from './jobs.js'
import { type Listing, entriesOf } from './listing.js'

/** Hidden files, and what archivers and package managers leave: nobody needs telling about these. */
const IGNORED = /^\.|^__MACOSX$|^node_modules$/

/** The same on every machine, with `take2` before `take10`. */
const inOrder = new Intl.Collator('en', { numeric: true }).compare

/** Every file below a folder. Which of them are audio is known only by their content, when they are read. */
export function listFolder(root: string): Listing {
  const listing: Listing = { recordings: [], leftOut: [] }
  const visited = new Set<string>()
  const visit = (file: string, path: Buffer): void => {
    try {
      // A link may lead back up the tree, or to a file that is listed already.
      const real = realpathSync.native(path, 'latin1')
      if (visited.has(real)) return
      visited.add(real)
      const stats = statSync(path)
      if (stats.isDirectory()) {
        for (const entry of entriesOf(path).sort((a, b) => inOrder(a.name, b.name))) {
          if (!IGNORED.test(entry.name)) visit(file ? `${file}/${entry.name}` : entry.name, entry.path)
        }
      } else if (!stats.isFile()) listing.leftOut.push({ file, reason: 'it is not a file' })
      else if (!file.endsWith(SIDECAR) && !isDatabase(path)) listing.recordings.push({ file, path })
    } catch (error) {
      listing.leftOut.push({ file: file || '.', reason: reasonOf(fileError('read', file, error), file) })
    }
  }
  visit('', Buffer.from(root))
  return listing
}
