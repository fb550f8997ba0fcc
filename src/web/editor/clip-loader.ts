import { signal } from '@preact/signals'
import type { PackedClip } from '../../builder/editor-messages.js'
import type { EntryChange } from '../../builder/recipe.js'
import { messageOf } from '../../errors.js'
import { post } from '../shared/api.js'
import { NoteClip, type ClipKind } from './clip.js'

interface ClipRequest {
  id: string
  edit?: EntryChange
}

/** One side's clip for the chosen note. It has one request out at most, so quick changes build up no queue. */
export class ClipLoader {
  readonly clip = signal<NoteClip | undefined>()
  /** Why there is no clip. */
  readonly failure = signal<string | undefined>()
  readonly isLoading = signal(false)
  /** Resolves when the clip that was last asked for is there, or has failed. */
  ready: Promise<void> = Promise.resolve()
  private wanted?: { revision: string; request: ClipRequest }

  constructor(private readonly side: ClipKind) {}

  /** An earlier clip of the same note stays until the new one comes. */
  load(revision: string, request: ClipRequest): void {
    if (JSON.stringify({ revision, request }) === JSON.stringify(this.wanted)) return
    if (request.id !== this.wanted?.request.id) this.clip.value = undefined
    this.failure.value = undefined
    this.wanted = { revision, request }
    if (!this.isLoading.value) this.ready = this.fetchLatest()
  }

  private async fetchLatest(): Promise<void> {
    this.isLoading.value = true
    let asked
    let answer
    do {
      asked = this.wanted
      answer = await post<PackedClip>(this.side, asked?.request).catch(messageOf)
    } while (asked !== this.wanted)
    this.clip.value = typeof answer === 'string' ? undefined : new NoteClip(answer, this.side)
    this.failure.value = typeof answer === 'string' ? answer : undefined
    this.isLoading.value = false
  }
}
