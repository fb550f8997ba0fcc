import { useComputed } from '@preact/signals'
import type { JSX } from 'preact'
import { clockTime } from '../shared/format.js'
import { KeyButton } from '../shared/inputs.js'
import type { ModelProps } from './model.js'

function RecordButton({ model }: ModelProps): JSX.Element {
  const time = useComputed(() => model.state.recording.value && clockTime(model.state.recording.value.seconds)).value
  // The second half of a double click would end the take that the first began.
  const press = ({ detail }: MouseEvent): unknown => detail > 1 || model.attempt('record', { on: time === null })
  return (
    <KeyButton shortcut="R" class="record" aria-label="Record" aria-pressed={time !== null} onClick={press}
      title="Keep the voice, the instrument and the MIDI">{time ?? 'Record'}</KeyButton>
  )
}

/** What a singer must be able to hit without looking twice. */
export function StageButtons({ model }: ModelProps): JSX.Element {
  const { mute, bypass } = model.settings.value
  return (
    <div class="stage-buttons">
      <RecordButton model={model} />
      <KeyButton shortcut="M" aria-pressed={mute} onClick={() => model.change({ mute: !mute })}>Mute</KeyButton>
      <KeyButton shortcut="B" class="bypass" aria-pressed={bypass} onClick={() => model.change({ bypass: !bypass })}
        title="Your own voice in place of the instrument">Bypass</KeyButton>
      <KeyButton shortcut="P" class="panic" onClick={() => void model.attempt('panic', {})}
        title="End every note now">Panic</KeyButton>
    </div>
  )
}
