import { copyFileSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import type { Header, Provenance } from '../../builder/built.js'
import { UserError } from '../../errors.js'
import { driveSchema } from '../../instrument/drive.js'
import type { Instrument } from '../../instrument/instrument.js'
import type { Template } from '../../instrument/template.js'
import { fileError } from '../files/file-error.js'
import { HEADER_KEY, PROVENANCE_KEY, framesKey, joinTemplate } from './records.js'
import { checkSeal } from './seal.js'
import { Store, reserveLock } from './store.js'

/** An open database. It is valid inside `readDatabase`; what it returns stays valid afterwards. */
export class Database {
  readonly header: Header

  constructor(
    private readonly path: string,
    private readonly store: Store,
  ) {
    const header = this.json(HEADER_KEY) as Header
    // Parsing fills in whatever a later version has added to the drive.
    const drive = driveSchema.safeParse(header.drive).data
    if (!drive || !(header.templates?.length > 0)) throw this.damaged(HEADER_KEY)
    this.header = { ...header, drive }
  }

  template(index: number): Template {
    const frames = this.store.get(framesKey(index))
    const template = frames && joinTemplate(this.header.templates[index], frames)
    if (!template) throw this.damaged(framesKey(index))
    return template
  }

  instrument(): Instrument {
    const { name, drive, templates } = this.header
    return { name, drive, templates: templates.map((_, index) => this.template(index)) }
  }

  provenance(): Provenance {
    return this.json(PROVENANCE_KEY) as Provenance
  }

  private json(key: string): object {
    try {
      return Object(JSON.parse(new TextDecoder().decode(this.store.get(key)))) as object
    } catch {
      throw this.damaged(key)
    }
  }

  private damaged(key: string): UserError {
    return new UserError(`${this.path} is damaged (its record "${key}" is wrong). Build it again.`)
  }
}

/** Checks the file, opens it for the length of `use`, and closes it. */
export async function readDatabase<Result>(path: string, use: (database: Database) => Result): Promise<Result> {
  checkSeal(path)
  const alias = makeAlias(path)
  let store: Store | undefined
  try {
    store = new Store(alias ?? path, 'read')
    return use(new Database(path, store))
  } finally {
    await store?.close()
    if (alias) rmSync(dirname(alias), { recursive: true, force: true })
  }
}

/**
 * A private name for the file, and so a private lock file. A finished database never changes and needs no lock, while a
 * shared one litters the folder, and fails a reader that opens just as another closes.
 */
function makeAlias(path: string): string | undefined {
  let folder: string | undefined
  try {
    folder = mkdtempSync(join(tmpdir(), 'scatsynth-'))
    const alias = join(folder, 'instrument')
    reserveLock(alias)
    link(realpathSync(path), alias)
    return alias
  } catch {
    if (folder) rmSync(folder, { recursive: true, force: true })
    reserveSharedLock(path)
    return undefined
  }
}

function link(path: string, alias: string): void {
  try {
    symlinkSync(path, alias)
  } catch {
    // Windows keeps links for privileged users.
    copyFileSync(path, alias)
  }
}

/** With no room in the temporary folder, the shared lock has to do. In a read-only place, LMDB does without one. */
function reserveSharedLock(path: string): void {
  try {
    reserveLock(path)
  } catch (error) {
    if (!['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '')) return
    rmSync(`${path}-lock`, { force: true })
    throw fileError('read', path, error)
  }
}
