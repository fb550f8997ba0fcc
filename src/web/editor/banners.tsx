import { useSignal } from '@preact/signals'
import type { ComponentChildren, JSX } from 'preact'
import { counted, noteTitle } from '../../builder/wording.js'
import { messageOf } from '../../errors.js'
import { Dialog } from '../shared/dialog.js'
import { edits, locate, outage, overview, selectedId } from './state.js'

function Banner({ id, text, children }: { id: string; text: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="panel row banner">
      <p id={id} class={id === 'changes' ? '' : 'alarming'} role="status" tabindex={0}>{text}</p>
      {children}
    </div>
  )
}

function LocateDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const [path, failure] = [useSignal(''), useSignal('')]
  const submit = (event: Event): void => {
    event.preventDefault()
    // A file manager copies a path with quotes around it.
    const unquoted = path.value.trim().replace(/^(["'])(.*)\1$/, '$2')
    locate(unquoted).then(onClose, (error) => (failure.value = messageOf(error)))
  }
  return (
    <Dialog title="Locate the recordings" onClose={onClose}>
      <form class="locating" onSubmit={submit}>
        <label>
          The folder, or the SFZ or SoundFont, in its new place
          <input type="text" required onInput={({ currentTarget }) => (path.value = currentTarget.value)} />
        </label>
        <p class="alarming" role="alert">{failure.value}</p>
        <div class="buttons">
          <button type="button" onClick={onClose}>Cancel</button>
          <button class="main">Use this place</button>
        </div>
      </form>
    </Dialog>
  )
}

/** What is amiss with the instrument's files, each with its remedy. */
export function Banners(): JSX.Element {
  const isLocating = useSignal(false)
  const { changes, builtIn } = overview.value
  const problem = outage.value ?? overview.value.problem
  const notes = edits.notes.value
  const missing = [...new Set(notes.filter((note) => note.missing && !note.skip).map(({ source }) => source))]
  const stale = notes.filter(({ hasStaleMarkers }) => hasStaleMarkers)
  const staleTitles = stale.map(({ source, part }) => noteTitle({ file: source, part })).join(', ')
  return (
    <>
      {problem && <Banner id="problem" text={problem} />}
      {missing.length > 0 && !problem && (
        <Banner id="missing" text={`${counted(missing.length, 'recording')} missing: ${missing.join(', ')}`}>
          <button onClick={() => (isLocating.value = true)}>Locate…</button>
        </Banner>
      )}
      {changes.length > 0 && !builtIn && !problem && (
        <Banner id="changes" text={`Save to bring the database up to date. ${changes.join('. ')}.`} />
      )}
      {stale.length > 0 && (
        <Banner id="stale" text={`The recipe has markers past the end of ${staleTitles}.`}>
          <button onClick={() => (selectedId.value = stale[0].id)}>Show</button>
        </Banner>
      )}
      {isLocating.value && <LocateDialog onClose={() => (isLocating.value = false)} />}
    </>
  )
}
