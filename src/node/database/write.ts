import { UserError, messageOf } from '../../errors.js'
import type { Template } from '../../instrument/template.js'
import { HEADER_KEY, type Header, PROVENANCE_KEY, type TemplateSummary } from './records.js'
import { framesKey, joinTemplate, splitTemplate } from './records.js'
import { replaceDatabase } from './replace.js'
import { seal } from './seal.js'
import { Store } from './store.js'

/** A database being written. Templates go to the disk as they come, in any order, so that none waits in memory. */
export class Draft {
  readonly summaries: TemplateSummary[] = []

  constructor(
    private readonly path: string,
    private readonly store: Store,
  ) {}

  putTemplate(index: number, template: Template): void {
    const { summary, frames } = splitTemplate(template)
    this.put(framesKey(index), frames)
    this.summaries[index] = summary
  }

  template(index: number): Template {
    return joinTemplate(this.summaries[index], this.store.get(framesKey(index))!)!
  }

  putJson(key: string, value: unknown): void {
    this.put(key, Buffer.from(JSON.stringify(value)))
  }

  private put(key: string, value: Uint8Array): void {
    try {
      this.store.put(key, value)
    } catch (error) {
      throw new UserError(`Cannot write ${this.path} (${messageOf(error)}). Check that the disk has room.`)
    }
  }
}

export interface Contents {
  about: Omit<Header, 'templates'>
  provenance: unknown
}

/** Writes a database. Whatever was at `path` stays whole until the new one is complete and on the disk. */
export function writeDatabase(path: string, fill: (draft: Draft) => Promise<Contents>): Promise<Header> {
  return replaceDatabase(path, async (draftPath) => {
    const store = new Store(draftPath, 'write')
    const draft = new Draft(path, store)
    let header: Header
    try {
      const { about, provenance } = await fill(draft)
      header = { ...about, templates: draft.summaries }
      draft.putJson(PROVENANCE_KEY, provenance)
      draft.putJson(HEADER_KEY, header)
    } finally {
      await store.close()
    }
    seal(draftPath)
    return header
  })
}
