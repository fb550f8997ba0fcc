import { existsSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { foldedName } from '../../formats/suggest.js'
import { entriesOf } from './listing.js'

/** A file by its path as text, and as the bytes that open it. */
export interface Found {
  text: string
  path: Buffer
}

/** Finds files in any case, since most maps are written where case does not matter. Each folder is listed once. */
export class FileFinder {
  private readonly folders = new Map<string, Map<string, Found>>()

  /** The first of these full paths that is a file. */
  firstOf(paths: string[]): Found | undefined {
    return paths.map((path) => this.find(path))
      .find((found) => found && statSync(found.path, { throwIfNoEntry: false })?.isFile())
  }

  private find(text: string): Found | undefined {
    if (existsSync(text)) return { text, path: Buffer.from(text) }
    return dirname(text) === text ? undefined : this.entriesIn(dirname(text)).get(foldedName(basename(text)))
  }

  /** By their folded names. */
  private entriesIn(text: string): Map<string, Found> {
    if (!this.folders.has(text)) {
      const folder = this.find(text)
      const entries = folder && statSync(folder.path, { throwIfNoEntry: false })?.isDirectory()
        ? entriesOf(folder.path).map(({ name, path }) => ({ text: join(folder.text, name), path }))
        : []
      this.folders.set(text, new Map(entries.toReversed().map((entry) => [foldedName(basename(entry.text)), entry])))
    }
    return this.folders.get(text)!
  }
}
