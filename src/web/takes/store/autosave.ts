import { effect, signal } from '@preact/signals'
import { UserError } from '../../../errors.js'
import { EMPTY_PROJECT, LONGEST_NAME, type Project } from '../../../formats/project-model.js'
import { takingTurns } from '../../../stage/turns.js'
import { explainUnstored, newId } from '../../app/records.js'
import { notify, notifyFailure } from '../../shared/toasts.js'
import type { ProjectDocument } from '../document.js'
import { untilValue } from '../until-value.js'
import { listProjects, loadProject, saveProject } from './shelf.js'

const COPY_SUFFIX = ' (copy)'

/**
 * Saves the document after every change. Tabs that show one project follow each other, and if two change it at the same
 * moment, the later becomes a copy: no save ever overwrites work that its tab has not seen.
 */
export class Autosave {
  readonly id = signal(newId())
  readonly isSaved = signal(true)
  /** Why the work is not being kept, if it is not. */
  readonly trouble = signal<string | undefined>(undefined)
  private revision = 0
  private saved = EMPTY_PROJECT
  /** Reads and writes take turns. */
  private readonly inTurn = takingTurns()
  private readonly tabs = new BroadcastChannel('scatsynth-takes')

  constructor(private readonly document: ProjectDocument) {
    effect(() => {
      if (document.committed.value !== this.saved || !this.isSaved.peek()) void this.save()
    })
    this.tabs.onmessage = ({ data: id }) => void this.inTurn(() => this.follow(id as string)).catch(notifyFailure)
    addEventListener('beforeunload', (event) => this.isSaved.value || event.preventDefault())
  }

  /** Opens the project that was saved last, if there is one. */
  async resume(): Promise<void> {
    try {
      const [latest] = await listProjects()
      if (latest) await this.open(latest.id)
    } catch (error) {
      if (error instanceof UserError) notifyFailure(error)
      else this.report(error)
    }
  }

  open(id: string): Promise<void> {
    return this.inTurn(async () => {
      const stored = await loadProject(id)
      if (!stored) throw new UserError('That project has been deleted in another tab.')
      this.show(id, stored.revision, stored.project, stored.project)
    })
  }

  /** Leaves the open project on the shelf, and starts another. An empty one is not saved until it is changed. */
  begin(project = EMPTY_PROJECT): Promise<void> {
    return this.inTurn(() => this.show(newId(), 0, project, EMPTY_PROJECT))
  }

  /**
   * @param isForced Saves even an unchanged project, as one that a take is about to be sung into.
   * @returns Whether the document is now safe.
   */
  async save(isForced = false): Promise<boolean> {
    this.isSaved.value = false
    try {
      await this.inTurn(() => this.write(isForced))
      this.trouble.value = undefined
      this.isSaved.value = this.document.committed.peek() === this.saved
      return true
    } catch (error) {
      this.report(error)
      return false
    }
  }

  untilSaved(): Promise<void> {
    return untilValue(this.isSaved, (isSaved) => isSaved)
  }

  private async write(isForced: boolean): Promise<void> {
    const project = this.document.committed.peek()
    if (project === this.saved && !isForced) return
    if (await saveProject(this.id.peek(), this.revision, project)) {
      // Otherwise a browser that is short of space may clear the store unasked.
      if (this.revision++ === 0) void navigator.storage?.persist?.()
      this.saved = project
      return this.tabs.postMessage(this.id.peek())
    }
    const latest = this.document.committed.peek()
    const name = latest.name.slice(0, LONGEST_NAME - COPY_SUFFIX.length) + COPY_SUFFIX
    this.id.value = newId()
    this.revision = 0
    this.document.change({ ...latest, name })
    notify(`Another tab changed this project at the same time. Your version is now "${name}".`)
    return this.write(true)
  }

  /** Another tab's change becomes a step here, which can be undone like any other. */
  private async follow(id: string): Promise<void> {
    if (id !== this.id.peek()) return
    const stored = await loadProject(id, this.saved)
    if (!stored || stored.revision === this.revision || this.document.committed.peek() !== this.saved) return
    this.revision = stored.revision
    this.document.change(stored.project)
    this.saved = this.document.committed.peek()
  }

  private show(id: string, revision: number, project: Project, saved: Project): void {
    this.id.value = id
    this.revision = revision
    this.saved = saved
    this.document.open(project)
  }

  report(error: unknown): void {
    this.trouble.value = explainUnstored(error, 'your work')
  }
}
