// Writes a recording down while it is made, so that a crash loses only its last moment.
import { promisifyRequest as settled } from 'idb-keyval'
import { FORMAT_VERSION } from '../../formats/json.js'
import { inStore, keysUnder, newId, write } from './records.js'

/** The screen that it was recorded on. */
type Screen = 'play' | 'takes'
type PartKey = (string | number)[]
/** A piece of the recording. The parts come back in the order of their keys. */
export type JournalPart<Value> = [key: PartKey, value: Value]
type Unlock = () => void

/** Undefined if a tab has the lock. A browser frees a dead tab's, which tells a lost recording from one under way. */
function tryLock(id: string): Promise<Unlock | undefined> {
  return new Promise((answer, fail) => {
    const hold = (lock: Lock | null): unknown => (lock ? new Promise<void>(answer) : answer(undefined))
    navigator.locks.request(`scatsynth journal ${id}`, { ifAvailable: true }, hold).catch(fail)
  })
}

/** Its heading is kept under ['journal', screen, id], and its parts under ['part', id, ...key]. */
export class Journal<Heading extends object, Value> {
  private written: Promise<unknown>

  /** Takes over the journals that no tab is writing. Erase or release each. */
  static async *idle<Heading extends object, Value>(
    screen: Screen, isWanted: (heading: Heading) => boolean = () => true,
  ): AsyncGenerator<{ journal: Journal<Heading, Value>; heading: Heading; parts: JournalPart<Value>[] }> {
    for (const [[id], listed] of await recordsUnder<Heading>('journal', screen)) {
      const unlock = isWanted(listed) && (await tryLock(String(id)))
      if (!unlock) continue
      const journal = new Journal<Heading, Value>(screen, String(id), Promise.resolve(unlock))
      // Its tab may have finished or erased it since it was listed.
      const heading = (await recordsUnder<Heading>('journal', screen, String(id))).at(0)?.[1]
      if (heading) yield { journal, heading, parts: await recordsUnder<Value>('part', String(id)) }
      else unlock()
    }
  }

  constructor(private readonly screen: Screen, private readonly id = newId(), private readonly locked = tryLock(id)) {
    this.written = locked
  }

  /** Once a write has failed, all later ones fail too, so that what is kept has no gap. */
  async add(heading: Heading, parts: readonly JournalPart<Value>[] = []): Promise<void> {
    await (this.written = this.written.then(() => write((store) => {
      store.put({ formatVersion: FORMAT_VERSION, ...heading }, ['journal', this.screen, this.id])
      for (const [key, value] of parts) store.put(value, ['part', this.id, ...key])
    })))
  }

  /** Lets a later `idle` find it. */
  release(): void {
    this.locked.then((unlock) => unlock?.(), () => undefined)
  }

  async erase(): Promise<void> {
    await this.written.catch(() => undefined)
    await write((store) => {
      store.delete(['journal', this.screen, this.id])
      store.delete(keysUnder('part', this.id))
    })
    this.release()
  }
}

/** Each with the rest of its key. */
function recordsUnder<Value>(...start: string[]): Promise<JournalPart<Value>[]> {
  return inStore('readonly', async (store) => {
    const range = keysUnder(...start)
    const [keys, values] = await Promise.all([settled(store.getAllKeys(range)), settled<Value[]>(store.getAll(range))])
    return keys.map((key, index): JournalPart<Value> => [(key as PartKey).slice(start.length), values[index]])
  })
}
