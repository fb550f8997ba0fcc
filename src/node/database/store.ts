import { rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type * as Lmdb from 'lmdb'
import { packagePath } from '../files/package-path.js'

/** Fixed, since LMDB would take the machine's own, and a database must open on any other. */
const PAGE_BYTES = 4096
/** Room for the table of 126 readers that LMDB keeps there. */
const LOCK_BYTES = 3 * PAGE_BYTES
/** More than the tree's own pages that one `put` writes beside its value. */
const TREE_BYTES = 16 * PAGE_BYTES

/** LMDB maps its lock file without filling it, and on a full disk its first touch would end the process with SIGBUS. */
export function reserveLock(path: string): void {
  writeFileSync(`${path}-lock`, new Uint8Array(LOCK_BYTES), { flag: 'wx' })
}

/** Throws the system's own error unless so much more fits beside the file. LMDB would print one, or crash. */
function checkRoom(path: string, byteCount: number): void {
  try {
    writeFileSync(`${path}-room`, new Uint8Array(byteCount))
  } finally {
    rmSync(`${path}-room`, { force: true })
  }
}

/** An LMDB file as a map from names to bytes. */
export class Store {
  private readonly lmdb: Lmdb.RootDatabase<Uint8Array, Buffer>

  constructor(private readonly path: string, access: 'read' | 'write') {
    if (access === 'write') {
      reserveLock(path)
      checkRoom(path, TREE_BYTES)
    }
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
    checkRoom(this.path, value.length + TREE_BYTES)
    this.lmdb.putSync(Buffer.from(key), value)
  }

  close(): Promise<void> {
    return this.lmdb.close()
  }
}
