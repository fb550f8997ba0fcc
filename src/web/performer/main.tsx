import type { JSX } from 'preact'
import { clockTime } from '../shared/format.js'
import { showPage } from '../shared/page.js'
import { notify, notifyFailure } from '../shared/toasts.js'
import type { HostParts } from './host-parts.js'
import { httpLink } from './http-link.js'
import { StageModel } from './model.js'
import { Performer } from './performer.js'

const model = new StageModel(httpLink)

function BackingName(): JSX.Element {
  return <p class="hint one-line">{model.transport.value.backing ?? 'None was given when play was started.'}</p>
}

function LastTake(): JSX.Element | null {
  const take = model.state.lastTake.value
  if (!take) return null
  const copy = (): void => void navigator.clipboard.writeText(take.folder).then(() => notify('Copied.'), notifyFailure)
  return (
    <>
      <span class="hint">Last take, {clockTime(take.seconds)}</span>
      <code title={take.folder}><bdi>{take.folder}</bdi></code>
      <button onClick={copy}>Copy path</button>
    </>
  )
}

const parts: HostParts = {
  takes: <LastTake />,
  backingFiles: <BackingName />,
  midiPorts: <p class="hint">The ports are chosen when play is started.</p>,
}

showPage(<main><h1 class="spoken">scatsynth</h1><Performer model={model} parts={parts} isShown /></main>)
