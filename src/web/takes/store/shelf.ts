// The projects that this browser keeps. Each save is one transaction, so a crash leaves the one before.
import { promisifyRequest as settled } from 'idb-keyval'
import { UserError } from '../../../errors.js'
import { FORMAT_VERSION } from '../../../formats/json.js'
import type { Project } from '../../../formats/project-model.js'
import { inStore, keysUnder, write } from '../../app/records.js'
import { type Outline, type Piece, pieceIdsOf, putTogether, takeApart } from './pieces.js'

/** Kept under ['project', id], with its pieces under ['piece', id, the piece's id]. */
export interface Entry {
  formatVersion: number
  id: string
  /** Counts the saves, so that a tab can tell that another has saved since it read. */
  revision: number
  savedAtMs: number
  outline: Outline
}

const entryIn = (store: IDBObjectStore, id: string): Promise<Entry | undefined> =>
  settled(store.get(['project', id]) as IDBRequest<Entry | undefined>)

/** The latest first. */
export async function listProjects(): Promise<Entry[]> {
  const entries = await inStore('readonly', (store) => settled<Entry[]>(store.getAll(keysUnder('project'))))
  return entries.sort((a, b) => b.savedAtMs - a.savedAtMs)
}

/** @param known A project whose pieces need not be read again. */
export function loadProject(id: string, known?: Project): Promise<{ project: Project; revision: number } | undefined> {
  return inStore('readonly', async (store) => {
    const entry = await entryIn(store, id)
    if (!entry) return undefined
    const { formatVersion, outline, revision } = entry
    if (formatVersion > FORMAT_VERSION) {
      throw new UserError(`${outline.name} was saved by a newer scatsynth. Reload the page to open it.`)
    }
    const pieces = known ? takeApart(known).pieces : new Map<string, Piece>()
    for (const pieceId of pieceIdsOf(outline)) {
      if (!pieces.has(pieceId))
        pieces.set(pieceId, await settled(store.get(['piece', id, pieceId]) as IDBRequest<Piece>))
    }
    return { project: putTogether(outline, pieces), revision }
  })
}

/**
 * @param revision The one that this project was made from, or 0 for a new project.
 * @returns False, with nothing written, if another tab has saved over that revision.
 */
export function saveProject(id: string, revision: number, project: Project): Promise<boolean> {
  const { outline, pieces } = takeApart(project)
  return write(async (store) => {
    const before = await entryIn(store, id)
    if (before && before.revision !== revision) return false
    const stored = new Set(before ? pieceIdsOf(before.outline) : [])
    for (const pieceId of stored) if (!pieces.has(pieceId)) store.delete(['piece', id, pieceId])
    for (const [pieceId, piece] of pieces) if (!stored.has(pieceId)) store.put(piece, ['piece', id, pieceId])
    const entry: Entry = { formatVersion: FORMAT_VERSION, id, revision: revision + 1, savedAtMs: Date.now(), outline }
    store.put(entry, ['project', id])
    return true
  })
}

export function deleteProject(id: string): Promise<void> {
  return write((store) => {
    store.delete(['project', id])
    store.delete(keysUnder('piece', id))
  })
}
