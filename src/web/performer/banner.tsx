import type { JSX } from 'preact'
import type { StageState } from '../../stage/messages.js'
import type { Loss } from './link.js'
import type { ModelProps } from './model.js'

const LOSSES: Readonly<Record<Loss, [title: string, advice: string]>> = {
  ended: ['Not connected', 'scatsynth play has stopped. Start it again, and this page will find it.'],
  hung: ['No answer', 'scatsynth play is stuck or suspended. Look at its terminal.'],
}

const SILENCES: Readonly<Record<NonNullable<StageState['silence']>['cause'], string>> = {
  noAudio: 'No audio device',
  noOutput: 'No output',
  mute: 'Muted',
  bypass: 'Bypass',
  volume: 'Volume down',
  noInput: 'No input',
  panic: 'Panic',
  gate: 'Under the gate',
}

/** Says why the audience does not hear the instrument; nothing when they do. */
export function Banner({ model }: ModelProps): JSX.Element {
  const loss = model.loss.value
  const silence = model.isReady.value ? model.state.silence.value : null
  const words = loss ? LOSSES[loss] : silence && [SILENCES[silence.cause], silence.text]
  return <div class="banner" role="alert">{words && <p><strong>{words[0]}</strong> {words[1]}</p>}</div>
}
