import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { messageOf } from '../../errors.js'
import type { Menus } from '../../stage/messages.js'
import { Dialog } from '../shared/dialog.js'
import { notify } from '../shared/toasts.js'
import type { ModelProps } from './model.js'

const PLANS: Readonly<Record<Menus['presetOrigins'][string], string>> = {
  builtIn: 'Yours will stand in for the built-in preset, which comes back if you delete yours.',
  yours: 'This replaces your preset of that name.',
  replacesBuiltIn: 'This replaces your preset of that name. Delete it to get the built-in one back.',
}

/** Saves the sound under a name, or deletes the user's preset of that name. */
export function PresetDialog({ model, onClose }: ModelProps & { onClose: () => void }): JSX.Element {
  const typed = useSignal(model.state.preset.peek() ?? '')
  const failure = useSignal('')
  const isDeleting = useSignal(false)
  const { presets, presetOrigins } = model.menus.value
  // On macOS and Windows, a name in another case is the same file.
  const taken = presets.find((other) => other.toLowerCase() === typed.value.trim().toLowerCase())
  const origin = taken === undefined ? undefined : presetOrigins[taken]
  const name = taken ?? typed.value.trim()

  const send = async (command: 'save-preset' | 'delete-preset', done: string): Promise<void> => {
    try {
      await model.link.command(command, { name })
      await model.refresh()
      onClose()
      notify(`${done} the preset "${name}".`)
    } catch (error) {
      failure.value = messageOf(error)
    }
  }
  const type = (text: string): void => {
    typed.value = text
    failure.value = ''
    isDeleting.value = false
  }
  const save = (event: Event): void => {
    event.preventDefault()
    void send('save-preset', 'Saved')
  }
  const remove = (): void => void (isDeleting.value ? send('delete-preset', 'Deleted') : (isDeleting.value = true))
  return (
    <Dialog title="Save this sound" class="preset-dialog" onClose={onClose}>
      <form onSubmit={save}>
        <input type="text" aria-label="Name of the preset" placeholder="Name" required autocomplete="off"
          spellcheck={false} value={typed.value} onInput={({ currentTarget }) => type(currentTarget.value)}
          onFocus={({ currentTarget }) => currentTarget.select()} />
        <p class={failure.value ? 'alarming' : 'hint'} role="status">{failure.value || (origin && PLANS[origin])}</p>
        <div class="buttons">
          {origin && origin !== 'builtIn' && (
            <button type="button" class="alarming" onClick={remove}>
              {isDeleting.value ? 'Yes, delete' : 'Delete'}
            </button>
          )}
          <button type="button" onClick={onClose}>Cancel</button>
          <button class="main">{origin ? 'Replace' : 'Save'}</button>
        </div>
      </form>
    </Dialog>
  )
}
