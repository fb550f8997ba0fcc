import { createRequire } from 'node:module'
import type * as Lmdb from 'lmdb'
import { packagePath } from '../files/package-path.js'

/** Fixed, since LMDB would take the machine's own, and a database must open on any other. */
const PAGE_BYTES = 4096

/** An LMDB file as a map from names to bytes. */
export class Store {
  private readonly lmdb: Lmdb.RootDatabase<Uint8Array, Buffer>

  constructor(path: string, access: 'read' | 'write') {
    // The package's CommonJS build is one file, and loads in half the time of its modules.
    const { open } = createRequire(packagePath('package.json'))('lmdb') as typeof Lmdb
    const mode = access === 'read' ? { readOnly: true } : { noSync: true, pageSize: PAGE_BYTES }
    this.lmdb = open({ path, noSubdir: true, encoding: 'binary', keyEncoding: 'binary', ...mode })
  }

  /** A copy of the value, which starts an ArrayBuffer of its own, so that any typed array can view it. */
  get(key: string): Uint8Array | undefined {
    const shared = this.lmdb.getBinaryFast(Buffer.from(key))
    return shared && new Uint8Array(shared.buffer, shared.byteOffset, shared.length).slice()
  }

  put(key: string, value: Uint8Array): void {
    this.lmdb.putSync(Buffer.from(key), value)
  }

  close(): Promise<void> {
    return this.lmdb.close()
  }
}
