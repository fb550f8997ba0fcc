import type { JSX } from 'preact'
import { showPage } from '../shared/page.js'
import type { HostParts } from './host-parts.js'
import { httpLink } from './http-link.js'
import { StageModel } from './model.js'
import { Performer } from './performer.js'
import { CopyFolder } from './take-line.js'

const model = new StageModel(httpLink)

function BackingName(): JSX.Element {
  return <p class="hint one-line">{model.transport.value.backing ?? 'None was given when play was started.'}</p>
}

const parts: HostParts = {
  takeActions: (folder) => <CopyFolder folder={folder} />,
  backingFiles: <BackingName />,
  midiPorts: <p class="hint">The ports are chosen when play is started.</p>,
}

showPage(<main><h1 class="spoken">scatsynth</h1><Performer model={model} parts={parts} isShown /></main>)
