import { useComputed } from '@preact/signals'
import type { JSX } from 'preact'
import { useRef } from 'preact/hooks'
import { clockTime } from '../shared/format.js'
import { KeyButton } from '../shared/inputs.js'
import type { ModelProps } from './model.js'

/** A second press this soon is half of a double click, and not a wish for a take of no length. */
const DOUBLE_CLICK_MS = 600

function RecordButton({ model }: ModelProps): JSX.Element {
  const pressedAtMs = useRef(-Infinity)
  const time = useComputed(() => model.state.recording.value && clockTime(model.state.recording.value.seconds)).value
  const press = ({ timeStamp }: MouseEvent): void => {
    if (timeStamp - pressedAtMs.current < DOUBLE_CLICK_MS) return
    pressedAtMs.current = timeStamp
    void model.attempt('record', { on: time === null })
  }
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
