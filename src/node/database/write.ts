import type { Header, Provenance, TemplateSummary } from '../../builder/built.js'
import type { Template } from '../../instrument/template.js'
import { HEADER_KEY, PROVENANCE_KEY, framesKey, joinTemplate, splitTemplate } from './records.js'
import { replaceDatabase, writing } from './replace.js'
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
    writing(this.path, () => this.store.put(key, value))
  }
}

export interface Contents {
  about: Omit<Header, 'templates'>
  provenance: Provenance
}

/**
 * Writes a database. Whatever was at `path` stays whole until the new one is complete and on the disk.
 * @param beforeCommit The last step before the new one takes its place.
 */
export function writeDatabase(
  path: string, fill: (draft: Draft) => Promise<Contents> | Contents, beforeCommit?: () => Promise<void> | undefined,
): Promise<Header> {
  return replaceDatabase(path, async (draftPath) => {
    const store = writing(path, () => new Store(draftPath, 'write'))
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
    writing(path, () => seal(draftPath))
    await beforeCommit?.()
    return header
  })
}
