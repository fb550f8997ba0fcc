import type { ComponentChildren, JSX } from 'preact'
import { clockTime } from '../shared/format.js'
import { notify, notifyFailure } from '../shared/toasts.js'
import type { ModelProps } from './model.js'

interface TakeLineProps extends ModelProps {
  actions: (folder: string) => ComponentChildren
}

/** The last take, which stays on the page until the next one replaces it. */
export function TakeLine({ model, actions }: TakeLineProps): JSX.Element {
  const take = model.state.lastTake.value
  return (
    <div class="take-line" role="status">
      {take && <><span class="hint">Last take, {clockTime(take.seconds)}</span>{actions(take.folder)}</>}
    </div>
  )
}

export function CopyFolder({ folder }: { folder: string }): JSX.Element {
  const copy = (): void => void navigator.clipboard.writeText(folder).then(() => notify('Copied.'), notifyFailure)
  return <><code>{folder}</code><button onClick={copy}>Copy path</button></>
}
