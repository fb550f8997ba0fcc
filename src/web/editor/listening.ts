import type { NoteEdit } from '../../node/builder/edit.js'
import { post } from '../shared/api.js'
import { byId, setAttribute } from '../shared/dom.js'
import { notifyFailure } from '../shared/notices.js'
import type { PackedClip } from '../../node/editor/messages.js'
import type { ClipLoader } from './clip-loader.js'
import { Clip, type Side } from './clip.js'
import type { DraftNote } from './draft.js'
import { type Passage, Player } from './player.js'
import type { Timeline } from './timeline.js'

const CHOICES = ['recording', 'resynthesis', 'both', 'held'] as const
type Choice = (typeof CHOICES)[number]

/** Recordings come at any level. They are all played with this peak. */
const PLAYED_PEAK = 0.5

/** The buttons that play the note in hand. Pressing the one that plays stops it. */
export class Listening {
  private readonly player = new Player(() => this.showProgress())
  /** An object, so that a press that waited for its sound can tell whether it is still the latest. */
  private press?: { choice: Choice }
  private subject!: { note: DraftNote; edit: NoteEdit }

  constructor(
    private readonly loaders: Record<Side, ClipLoader>,
    private readonly timeline: Timeline,
  ) {
    for (const choice of CHOICES) {
      byId(`play-${choice}`).addEventListener('click', () => {
        const wasPlaying = this.press?.choice === choice
        this.stop()
        if (wasPlaying) return
        this.play(choice).catch((error: unknown) => {
          this.stop()
          notifyFailure(error)
        })
      })
    }
  }

  show(note: DraftNote, edit: NoteEdit): void {
    if (note.id !== this.subject?.note.id) this.stop()
    this.subject = { note, edit }
    for (const choice of ['recording', 'both']) byId<HTMLButtonElement>(`play-${choice}`).disabled = note.missing
  }

  private stop(): void {
    this.player.stop()
    this.showPress(undefined)
  }

  private async play(choice: Choice): Promise<void> {
    const press = { choice }
    this.showPress(press)
    const parts = choice === 'both' ? (['recording', 'resynthesis'] as const) : [choice]
    const passages = await Promise.all(parts.map((part) => (part === 'held' ? this.held() : this.passageOf(part))))
    if (press === this.press) this.player.play(passages)
  }

  private async passageOf(side: Side): Promise<Passage> {
    await Promise.all([this.loaders.recording.ready, this.loaders[side].ready])
    const { clip, failure } = this.loaders[side]
    if (!clip) throw new Error(failure)
    // One gain for both sides, so that a difference in level is heard.
    const gain = PLAYED_PEAK / (this.loaders.recording.clip ?? clip).peak
    const { startSeconds, endSeconds } = this.subject.note
    return { clip, gain, fromSeconds: startSeconds, toSeconds: side === 'recording' ? endSeconds : clip.toSeconds }
  }

  private async held(): Promise<Passage> {
    const clip = new Clip(
      await post<PackedClip>('held', { id: this.subject.note.id, edit: this.subject.edit }),
      'resynthesis',
    )
    return { clip, gain: PLAYED_PEAK / clip.peak, fromSeconds: clip.fromSeconds, toSeconds: clip.toSeconds }
  }

  private showProgress(): void {
    this.timeline.showPlayhead(this.player.position)
    if (!this.player.isPlaying) this.showPress(undefined)
  }

  private showPress(press: Listening['press']): void {
    this.press = press
    for (const choice of CHOICES) setAttribute(byId(`play-${choice}`), 'aria-pressed', choice === press?.choice)
  }
}
