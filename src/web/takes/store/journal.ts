// Writes a take down while it is sung, so that a crash loses only its last moment.
import { promisifyRequest as settled } from 'idb-keyval'
import type { Settings } from '../../../engine/settings.js'
import { FORMAT_VERSION } from '../../../formats/json.js'
import { newId } from './pieces.js'
import { inStore, keysUnder, write } from './shelf.js'

/** All that is needed to make a track of what the microphone gave. */
export interface SungTake {
  startSeconds: number
  sampleRateHz: number
  settings: Partial<Settings>
  blocks: Float32Array[]
}

/** Kept under ['take', id], with its blocks under ['block', id, index]. */
interface Heading extends Omit<SungTake, 'blocks'> {
  formatVersion: number
  id: string
  projectId: string
}

const lockOf = (id: string): string => `scatsynth-take-${id}`

function erase(id: string): Promise<void> {
  return write((store) => {
    store.delete(['take', id])
    store.delete(keysUnder('block', id))
  })
}

export class Journal {
  private readonly id = newId()
  private blockCount = 0
  private release?: () => void
  /** The browser frees the lock if the tab dies, which tells other tabs an abandoned take from one being sung. */
  private readonly locked = new Promise<void>((granted) => {
    void navigator.locks.request(lockOf(this.id), () => new Promise<void>((release) => {
      this.release = release
      granted()
    }))
  })

  constructor(private readonly projectId: string, private readonly take: SungTake) {}

  /** Writes the blocks that the take has gained, and any that a failed write left out. */
  async catchUp(): Promise<void> {
    await this.locked
    const { id, projectId, take: { blocks, ...take } } = this
    this.blockCount = await write((store) => {
      store.put({ formatVersion: FORMAT_VERSION, id, projectId, ...take } satisfies Heading, ['take', id])
      for (let index = this.blockCount; index < blocks.length; index++) store.put(blocks[index], ['block', id, index])
      return blocks.length
    })
  }

  /** For when the take is safe in its project. Until then the lock is kept, so that no tab adds it twice. */
  async erase(): Promise<void> {
    await this.locked
    await erase(this.id)
    this.release?.()
  }
}

/** Hands over each take of a project that a tab left unfinished, and erases those that `keep` says are now safe. */
export async function recoverTakes(projectId: string, keep: (take: SungTake) => Promise<boolean>): Promise<void> {
  const all = <Value>(range: IDBKeyRange): Promise<Value[]> =>
    inStore('readonly', (store) => settled<Value[]>(store.getAll(range)))
  for (const heading of await all<Heading>(keysUnder('take'))) {
    if (heading.projectId !== projectId) continue
    await navigator.locks.request(lockOf(heading.id), { ifAvailable: true }, async (lock) => {
      if (!lock) return
      const blocks = await all<Float32Array>(keysUnder('block', heading.id))
      if (blocks.length === 0 || (await keep({ ...heading, blocks }))) await erase(heading.id)
    })
  }
}
