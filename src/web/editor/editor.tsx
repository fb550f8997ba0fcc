import type { JSX } from 'preact'
import { useEffect } from 'preact/hooks'
import { counted } from '../../builder/wording.js'
import { Banners } from './banners.js'
import { Inspector } from './inspector.js'
import { finishTyping, isTyping } from './number-field.js'
import { SoundPanel } from './sound-panel.js'
import { edits, hasUnsavedWork, isSaving, overview, save, selectedId, watchFiles } from './state.js'
import { TemplateMap } from './template-map.js'

function travel(way: 'undo' | 'redo'): void {
  finishTyping()
  selectedId.value = edits[way]() ?? selectedId.value
}

function saveKeepingFocus(): void {
  const focused = document.activeElement as HTMLElement
  // The page is inert meanwhile, which takes the focus away.
  void save().then(() => requestAnimationFrame(() => focused.focus()))
}

function Header(): JSX.Element {
  const { name, excitation, builtIn, notes, changes } = overview.value
  const skippedCount = notes.filter(({ skip }) => skip).length
  const editCount = edits.editedNotes.length
  const isBusy = isSaving.value
  const canUndo = edits.canUndo || isTyping.value
  const canSave = hasUnsavedWork.value || (changes.length > 0 && !builtIn)
  useEffect(() => void (document.title = `${name} · scatsynth editor`), [name])
  return (
    <header>
      <h1><img src="icon.svg" alt="scatsynth editor:" /><span id="name" class="one-line">{name}</span></h1>
      <span id="summary" class="hint">
        {counted(notes.length - skippedCount, 'template')}, {excitation}
        {skippedCount > 0 && `, and ${skippedCount} left out`}
        {builtIn && '. Built in: changes can be tried, but not saved.'}
      </span>
      <span id="progress" role="status">
        {isBusy ? 'Saving…' : editCount > 0 && `${counted(editCount, 'template')} changed`}
      </span>
      <button aria-keyshortcuts="Control+Z" disabled={isBusy || !canUndo} onClick={() => travel('undo')}>
        Undo
      </button>
      <button aria-keyshortcuts="Control+Shift+Z" disabled={isBusy || !edits.canRedo} onClick={() => travel('redo')}>
        Redo
      </button>
      <button class="main" aria-keyshortcuts="Control+S" disabled={isBusy || !canSave} onClick={saveKeepingFocus}>
        Save
      </button>
    </header>
  )
}

export function Editor(): JSX.Element {
  useEffect(() => {
    void watchFiles()
    window.addEventListener('beforeunload', (event) => hasUnsavedWork.value && event.preventDefault())
  }, [])
  return (
    <>
      <Header />
      <Banners />
      {/* An edit that was made during a save would be lost. */}
      <main inert={isSaving.value}>
        <TemplateMap />
        <Inspector />
        <SoundPanel />
      </main>
    </>
  )
}
