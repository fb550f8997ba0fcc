// The browser's store of projects and takes, in IndexedDB. A key is an array, whose first part says what it holds.
import { createStore } from 'idb-keyval'
import { messageOf } from '../../errors.js'

export const inStore = createStore('scatsynth-takes', 'records')

export function newId(): string {
  return crypto.randomUUID()
}

/** Every key that starts with these parts. An array sorts after any text or number. */
export const keysUnder = (...parts: string[]): IDBKeyRange => IDBKeyRange.bound(parts, [...parts, []])

/** Resolves when the changes are on disk. If `change` throws, none of them is made. */
export function write<Result>(change: (store: IDBObjectStore) => Result | Promise<Result>): Promise<Result> {
  return inStore('readwrite', async (store) => {
    const { transaction } = store
    const isDone = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve
      transaction.onabort = () => reject(transaction.error ?? new Error('the browser gave no reason'))
    })
    const changing = (async () => change(store))()
    changing.catch(() => transaction.error ?? transaction.abort())
    return (await Promise.all([changing, isDone]))[0]
  })
}

/** @param what As 'your work'. */
export function explainUnstored(error: unknown, what: string): string {
  return error instanceof DOMException && error.name === 'QuotaExceededError'
    ? `This browser's storage is full, so ${what} is not being saved. Download it, or delete other projects and takes.`
    : `This browser refuses to store ${what} (${messageOf(error).replace(/\.$/, '')}). Download it to keep it.`
}
