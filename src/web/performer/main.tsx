import { showPage } from '../shared/page.js'
import { httpLink } from './http-link.js'
import { StageModel } from './model.js'
import { Performer } from './performer.js'
import { CopyFolder } from './take-line.js'

const model = new StageModel(httpLink)

showPage(
  <main>
    <h1 class="spoken">scatsynth</h1>
    <Performer
      model={model}
      isShown
      takeActions={(folder) => <CopyFolder folder={folder} />}
      midiPorts={<p class="hint">The ports are those that play was started with: --midi-in and --midi-out.</p>}
    />
  </main>,
)
