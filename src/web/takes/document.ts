import { computed, signal } from '@preact/signals'
import {
  EMPTY_PROJECT, type Project, type ProjectTrack, checkLimits, endOf, withTrack,
} from '../../formats/project-model.js'
import { type EditHistory, advance, historyOf, redo, undo } from '../../score/edit-history.js'
import { type Selection, chosenNotes, withTrackNotes } from '../../score/edit.js'
import type { Note } from '../../score/score.js'

/** Undo brings back the track and the notes that were chosen too, so that the user sees what it did. */
interface Step {
  project: Project
  trackIndex: number
  chosen: ReadonlySet<Note>
}

const NONE: ReadonlySet<Note> = new Set()
const NO_NOTES: readonly Note[] = []

/** The open project, its history, and what is chosen in it. Every change to a project goes through here. */
export class ProjectDocument {
  private readonly history = signal<EditHistory<Step>>(
    historyOf({ project: EMPTY_PROJECT, trackIndex: 0, chosen: NONE }),
  )
  /** What a drag under way would make of the project. It is shown and heard, but neither saved nor a step. */
  private readonly draft = signal<Step | undefined>(undefined)
  private readonly shown = computed(() => this.draft.value ?? this.history.value.present)

  readonly project = computed(() => this.shown.value.project)
  readonly committed = computed(() => this.history.value.present.project)
  readonly trackIndex = computed(() => this.shown.value.trackIndex)
  readonly track = computed((): ProjectTrack | undefined => this.project.value.tracks[this.trackIndex.value])
  readonly selection = computed(() => selectionIn(this.shown.value))
  readonly chosen = computed(() => chosenNotes(this.selection.value))
  readonly canUndo = computed(() => this.history.value.past.length > 0)
  readonly canRedo = computed(() => this.history.value.future.length > 0)

  open(project: Project): void {
    this.settle(historyOf({ project, trackIndex: 0, chosen: NONE }))
  }

  /** @throws UserError, with nothing changed, if the result is past a project's limits. */
  change(project: Project, trackIndex = this.trackIndex.peek()): void {
    const { present } = this.history.peek()
    const index = Math.max(0, Math.min(trackIndex, project.tracks.length - 1))
    const isSameTrack = project.tracks[index]?.notes === selectionIn(present).notes
    this.commit({ project, trackIndex: index, chosen: isSameTrack ? present.chosen : NONE })
  }

  changeTrack(change: Partial<ProjectTrack>, index = this.trackIndex.peek()): void {
    this.change(withTrack(this.committed.peek(), index, change))
  }

  edit(apply: (selection: Selection) => Selection): void {
    this.previewEdit(apply)
    this.keepPreview()
  }

  /** Each preview starts again from the committed project, so a drag gathers no rounding and can be cancelled. */
  preview(apply: (project: Project) => Project): void {
    const { present } = this.history.peek()
    this.draft.value = { ...present, project: apply(present.project) }
  }

  previewEdit(apply: (selection: Selection) => Selection): void {
    const { present } = this.history.peek()
    if (present.project.tracks.length === 0) return
    const { notes, chosen } = apply(selectionIn(present))
    this.draft.value = { ...present, project: withTrackNotes(present.project, present.trackIndex, notes), chosen }
  }

  keepPreview(): void {
    const draft = this.draft.peek()
    this.cancelPreview()
    if (draft && draft.project !== this.committed.peek()) this.commit(draft)
  }

  cancelPreview(): void {
    this.draft.value = undefined
  }

  choose(notes: Iterable<Note>, trackIndex = this.trackIndex.peek()): void {
    const history = this.history.peek()
    this.settle({ ...history, present: { ...history.present, trackIndex, chosen: new Set(notes) } })
  }

  undo(): void {
    this.settle(undo(this.history.peek()))
  }

  redo(): void {
    this.settle(redo(this.history.peek()))
  }

  private commit(step: Step): void {
    checkLimits(step.project, 'That')
    this.settle(advance(this.history.peek(), { ...step, project: { ...step.project, seconds: endOf(step.project) } }))
  }

  private settle(history: EditHistory<Step>): void {
    this.history.value = history
    this.cancelPreview()
  }
}

function selectionIn({ project, trackIndex, chosen }: Step): Selection {
  return { notes: project.tracks[trackIndex]?.notes ?? NO_NOTES, chosen }
}
