import type { NoteEdit } from '../../node/builder/edit.js'
import { get, post } from '../shared/api.js'
import { bindShortcuts, byId, setText } from '../shared/dom.js'
import { notify, notifyFailure } from '../shared/notices.js'
import type { Overview } from '../../node/editor/messages.js'
import { ClipLoader } from './clip-loader.js'
import { Draft } from './draft.js'
import { Inspector } from './inspector.js'
import { Listening } from './listening.js'
import { TemplateMap } from './template-map.js'
import { Timeline } from './timeline.js'

let overview: Overview
let selectedId = ''
let isSaving = false

const draft = new Draft((isSettled) => (isSettled ? select(selectedId) : show()))
const listener = { onMove: (edit: NoteEdit) => draft.change(selectedId, edit), onDrop: () => draft.settle() }
const loaders = { recording: new ClipLoader('recording', show), resynthesis: new ClipLoader('resynthesis', show) }
const map = new TemplateMap(select)
const inspector = new Inspector(listener)
const timeline = new Timeline(loaders, listener)
const listening = new Listening(loaders, timeline)

const button = (id: string): HTMLButtonElement => byId<HTMLButtonElement>(id)
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

function open(opened: Overview): void {
  overview = opened
  const { name, excitation, builtIn, notes } = overview
  draft.startFrom(notes)
  document.title = `${name} · scatsynth editor`
  setText(byId('name'), name)
  const caution = builtIn ? '. Built in: changes can be tried, but not saved.' : ''
  setText(byId('summary'), `${counted(notes.length, 'template')}, ${excitation}${caution}`)
  const missing = [...new Set(notes.filter((note) => note.missing).map(({ source }) => source))]
  setText(
    byId('missing'),
    missing.length > 0 ? `${counted(missing.length, 'recording')} missing: ${missing.join(', ')}` : '',
  )

  for (const loader of Object.values(loaders)) loader.forget()
  const recorded = draft.notes.filter(({ derived }) => !derived)
  select((notes.find(({ id }) => id === selectedId) ?? recorded[Math.floor(recorded.length / 2)] ?? notes[0]).id)
}

function select(id = selectedId): void {
  selectedId = id
  loaders.recording.load(id)
  loaders.resynthesis.load(id, draft.editOf(id))
  show()
}

function show(): void {
  const note = draft.note(selectedId)
  map.show(draft.notes, selectedId)
  inspector.show(note, loaders.recording.clip)
  timeline.show(note)
  listening.show(note, draft.editOf(selectedId))

  const editCount = draft.editedNotes.length
  setText(byId('progress'), isSaving ? 'Saving…' : editCount > 0 ? `${counted(editCount, 'template')} changed` : '')
  button('save').disabled = isSaving || editCount === 0 || overview.builtIn
  button('undo').disabled = isSaving || !draft.canUndo
  button('redo').disabled = isSaving || !draft.canRedo
}

async function save(): Promise<void> {
  const focused = document.activeElement as HTMLElement
  // This takes in a number that is still being typed. An edit made during the save would be lost.
  focused.blur()
  byId('work').inert = isSaving = true
  show()
  try {
    open(await post<Overview>('save', { notes: draft.editedNotes }))
    notify(`Saved the instrument and its recipe, ${overview.recipePath}`)
  } finally {
    byId('work').inert = isSaving = false
    show()
    focused.focus()
  }
}

button('save').addEventListener('click', () => void save().catch(notifyFailure))
button('undo').addEventListener('click', () => select(draft.undo()))
button('redo').addEventListener('click', () => select(draft.redo()))
button('revert').addEventListener('click', () => draft.revert(selectedId))
window.addEventListener('beforeunload', (event) => {
  if (draft.editedNotes.length > 0 && !overview.builtIn) event.preventDefault()
})
bindShortcuts()
await get<Overview>('overview').then(open, notifyFailure)
