// The Play screen's takes. Each is written to the browser's store as it is played, and stays until it is deleted.
import { signal } from '@preact/signals'
import type { FinishedTake, GrowingFile, TakeFolder, TakeStore } from '../../stage/host.js'
import { notify } from '../shared/toasts.js'
import { Journal, type JournalPart } from './journal.js'
import { explainUnstored } from './records.js'

/** A take grows four times a second. A browser keeps each stored Blob as a file, so they are gathered for 2 s. */
const APPENDS_PER_WRITE = 8
/** With these indexes, a file's parts in the order of their keys are the file. */
const [HEADER, TRAILER] = [-1, Infinity]

/** All but the first two are missing from a take that a crash cut off. */
interface Heading extends Partial<Pick<FinishedTake, 'tempo' | 'meter' | 'files'>> {
  name: string
  startedAtMs: number
}

type Bytes = Blob | Uint8Array
/** Its key is the file's name and an index. */
type FilePart = JournalPart<Bytes>
type PartsListener = (parts: FilePart[]) => unknown

export interface PlayedTake extends Omit<Heading, 'files'> {
  files: readonly File[]
  erase: () => Promise<void>
}

/** Gives its parts to `onGrown` every few appends, and the rest to `onClosed`. */
function growingFile(name: string, onGrown: PartsListener, onClosed: PartsListener): GrowingFile {
  const body: Uint8Array[] = []
  let ends: FilePart[] = []
  let index = 0
  const newParts = (): FilePart[] => [...ends, [[name, index++], new Blob(body.splice(0) as BlobPart[])]]
  return {
    append(header, more, trailer) {
      ends = [[[name, HEADER], header], [[name, TRAILER], trailer]]
      if (body.push(more) === APPENDS_PER_WRITE) onGrown(newParts())
    },
    close: () => onClosed(newParts()),
  }
}

/** Of parts with one key, the last counts. */
function filesOf({ files: added = {} }: Heading, parts: readonly FilePart[]): File[] {
  const grown = new Map<string, Map<number, Bytes>>()
  for (const [[name, index], bytes] of parts) {
    grown.set(String(name), (grown.get(String(name)) ?? new Map<number, Bytes>()).set(Number(index), bytes))
  }
  for (const [name, bytes] of Object.entries(added)) grown.set(name, new Map([[0, bytes]]))
  return [...grown].map(([name, pieces]) =>
    new File([...pieces].sort(([a], [b]) => a - b).map(([, bytes]) => bytes as BlobPart), name))
}

export class TakeShelf implements TakeStore {
  /** The finished ones, oldest first. */
  readonly takes = signal<readonly PlayedTake[]>([])
  /** Those that are being recorded, or that the store would not take. */
  private readonly unsafe = new Set<Journal<Heading, Bytes>>()
  private lastNumber = 0

  constructor() {
    addEventListener('beforeunload', (event) => this.unsafe.size > 0 && event.preventDefault())
    // A store that cannot be read is told of when a take is written to it.
    this.restore().catch(() => undefined)
  }

  create(): TakeFolder {
    const heading = { name: `Take ${++this.lastNumber}`, startedAtMs: Date.now() }
    const journal = new Journal<Heading, Bytes>('play')
    const [parts, lastParts]: FilePart[][] = [[], []]
    let isRefused = false
    const keep = (latest: Heading, more: FilePart[]): Promise<void> => {
      parts.push(...more)
      this.unsafe.add(journal)
      return journal.add(latest, more).catch((error: unknown) => {
        if (!isRefused) notify(explainUnstored(error, heading.name), 'failure')
        isRefused = true
      })
    }
    return {
      location: heading.name,
      createFile: (name) => growingFile(name, (more) => keep(heading, more), (more) => lastParts.push(...more)),
      finish: async ({ tempo, meter, files }) => {
        const finished = { ...heading, tempo, meter, files }
        await keep(finished, lastParts)
        if (!isRefused) this.unsafe.delete(journal)
        this.shelve(journal, finished, parts)
      },
    }
  }

  private async restore(): Promise<void> {
    for await (const { journal, heading, parts } of Journal.idle<Heading, Bytes>('play')) {
      this.lastNumber = Math.max(this.lastNumber, parseInt(heading.name.replace('Take ', '')))
      this.shelve(journal, heading, parts)
    }
  }

  private shelve(journal: Journal<Heading, Bytes>, heading: Heading, parts: readonly FilePart[]): void {
    const erase = async (): Promise<void> => {
      this.takes.value = this.takes.value.filter((other) => other !== take)
      this.unsafe.delete(journal)
      await journal.erase()
    }
    const take: PlayedTake = { ...heading, files: filesOf(heading, parts), erase }
    this.takes.value = [...this.takes.value, take].sort((a, b) => a.startedAtMs - b.startedAtMs)
    journal.release()
  }
}
