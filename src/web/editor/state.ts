// What the editor's page knows, and how it keeps in step with the instrument's files.
import { batch, computed, effect, signal, untracked } from '@preact/signals'
import type { Overview } from '../../builder/editor-messages.js'
import type { EntryChange } from '../../builder/recipe.js'
import { messageOf } from '../../errors.js'
import { get, post } from '../shared/api.js'
import { notify, notifyFailure } from '../shared/toasts.js'
import { ClipLoader } from './clip-loader.js'
import { finishTyping, isTyping } from './number-field.js'
import { UnsavedEdits } from './unsaved-edits.js'

/** How often the server is asked whether a file has changed. */
const POLL_MS = 1500

export const overview = signal(await get<Overview>('overview'))
/** Why the server could not be asked, the last time. */
export const outage = signal<string | undefined>()
export const isSaving = signal(false)
export const edits = new UnsavedEdits()
edits.rebase(overview.value.notes)

const recorded = edits.notes.value.filter(({ derived }) => !derived)
export const selectedId = signal(recorded.at(Math.floor(recorded.length / 2))?.id)
export const selected = computed(() =>
  edits.notes.value.find(({ id }) => id === selectedId.value) ?? edits.notes.value[0],
)

export const hasUnsavedWork = computed(() =>
  !overview.value.builtIn && (edits.editedNotes.length > 0 || isTyping.value),
)

export const loaders = { recording: new ClipLoader('recording'), resynthesis: new ClipLoader('resynthesis') }
effect(() => {
  const [{ id }, { revision }] = [selected.value, overview.value]
  const edit = edits.settledEditOf(id)
  untracked(() => {
    loaders.recording.load(revision, { id })
    loaders.resynthesis.load(revision, { id, edit })
  })
})

/** One step of a gesture on the chosen note. */
export const change = (edit: EntryChange): void => edits.change(selected.value.id, edit)
export const settle = (): void => edits.settle()

/** A whole gesture on the chosen note. */
export function apply(edit: EntryChange): void {
  change(edit)
  settle()
}

function show(latest: Overview): void {
  batch(() => {
    overview.value = latest
    edits.rebase(latest.notes)
  })
}

async function checkFiles(): Promise<void> {
  const asked = overview.value
  const latest = await get<Overview>('overview').catch(messageOf)
  outage.value = typeof latest === 'string' ? latest : undefined
  const isOutdated = asked !== overview.value || isSaving.value
  if (typeof latest === 'string' || isOutdated) return
  if (latest.revision === asked.revision && latest.problem === asked.problem) return
  const editCount = edits.editedNotes.length
  show(latest)
  // A problem has its banner.
  if (latest.problem || latest.revision === asked.revision) return
  const kept = edits.editedNotes.length < editCount ? ' A note that you changed has gone.' : ' Your changes are kept.'
  notify(`The instrument has changed on the disk, and is shown as it is now.${editCount > 0 ? kept : ''}`)
}

export async function watchFiles(): Promise<never> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS))
    if (!document.hidden && !isSaving.value) await checkFiles()
  }
}

export async function save(): Promise<void> {
  finishTyping()
  isSaving.value = true
  try {
    const saved = await post<Overview>('save', { notes: edits.editedNotes, revision: overview.value.revision })
    batch(() => {
      edits.forgetSaved()
      show(saved)
    })
    notify(saved.isAstray
      ? 'Saved in the database. The recipe gets these changes once the recordings are located.'
      : `Saved the instrument and its recipe, ${saved.recipePath}`)
  } catch (error) {
    notifyFailure(error)
    await get<Overview>('overview').then(show, () => undefined)
  } finally {
    isSaving.value = false
  }
}

export async function locate(path: string): Promise<void> {
  show(await post<Overview>('locate', { path }))
}
