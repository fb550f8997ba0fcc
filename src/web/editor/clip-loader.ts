import type { NoteEdit } from '../../node/builder/edit.js'
import { post } from '../shared/api.js'
import type { PackedClip } from '../../node/editor/messages.js'
import { Clip, type Side } from './clip.js'

/** One side's clip for the note in hand. It has one request out at most, so quick changes build up no queue. */
export class ClipLoader {
  clip?: Clip
  /** Why there is no clip. */
  failure?: string
  /** Resolves when the clip that was last asked for is there, or has failed. */
  ready: Promise<void> = Promise.resolve()
  isLoading = false
  private wanted?: { id: string; edit?: NoteEdit }

  constructor(private readonly side: Side, private readonly onLoad: () => void) {}

  /** An earlier clip of the same note stays until the new one comes. */
  load(id: string, edit?: NoteEdit): void {
    if (JSON.stringify({ id, edit }) === JSON.stringify(this.wanted)) return
    if (id !== this.wanted?.id) this.clip = undefined
    this.failure = undefined
    this.wanted = { id, edit }
    if (!this.isLoading) this.ready = this.fetchLatest()
  }

  /** For when the server's notes have changed. */
  forget(): void {
    this.wanted = undefined
  }

  private async fetchLatest(): Promise<void> {
    this.isLoading = true
    let asked
    let answer
    do {
      asked = this.wanted
      answer = await post<PackedClip>(this.side, asked).catch((error: Error) => error)
    } while (asked !== this.wanted)
    this.clip = answer instanceof Error ? undefined : new Clip(answer, this.side)
    this.failure = answer instanceof Error ? answer.message : undefined
    this.isLoading = false
    this.onLoad()
  }
}
