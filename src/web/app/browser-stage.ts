// The stage's host in a browser, and the performer's page's way to it.
import { createStore, del, get, keys, set } from 'idb-keyval'
import { UserError } from '../../errors.js'
import { QUERIES, runCommand } from '../../stage/protocol.js'
import type { Stage } from '../../stage/stage.js'
import { type StageStorage, keyValueStorage } from '../../stage/storage.js'
import { UpdateFeed } from '../../stage/update-feed.js'
import type { StageLink } from '../performer/link.js'
import type { Library } from './library.js'

/** Presets and the controller map, in IndexedDB. A store that cannot be read is empty, so the app still plays. */
export function browserStorage({ catalogue }: Library): StageStorage {
  const store = createStore('scatsynth stage', 'files')
  const refuse = (): never => {
    throw new UserError("The browser would not store it. Free some space, or allow this site's data, and try again.")
  }
  const attempt = async <Result>(action: () => Promise<Result>): Promise<Result> => action()
  return keyValueStorage({
    get: (key) => attempt(() => get<unknown>(key, store)).catch(() => undefined),
    keys: () => attempt(() => keys(store)).catch(() => []),
    set: (key, value) => attempt(() => set(key, value, store)).catch(refuse),
    del: (key) => attempt(() => del(key, store)).catch(refuse),
  }, catalogue.presets)
}

/** A stage in the page itself, which cannot be lost. */
export function directLink(stage: Stage): StageLink {
  const feed = new UpdateFeed(stage)
  return {
    command: (name, body) => runCommand(stage, name, body),
    controls: () => Promise.resolve(QUERIES.controls()),
    menus: () => QUERIES.menus(stage),
    watch: (onUpdate) => feed.watch(onUpdate),
  }
}
