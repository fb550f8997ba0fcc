import { useComputed } from '@preact/signals'
import type { ButtonHTMLAttributes, JSX } from 'preact'
import type { StageState } from '../../stage/messages.js'
import { engraved } from '../shared/format.js'
import { KeyButton } from '../shared/inputs.js'
import type { ModelProps } from './model.js'

/** What the next press of the pedal does, in each phase of the looper. */
const PEDAL_LABELS: Readonly<Record<StageState['looper']['phase'], string>> = {
  empty: 'Loop',
  waiting: 'Get ready',
  recording: 'Close loop',
  playing: 'Add a layer',
  overdubbing: 'Close layer',
  stopped: 'Play loops',
}

interface TimedButtonProps extends ButtonHTMLAttributes {
  shortcut: string
  onPress: () => void
}

/** Acts as the finger lands, where a click would wait for it to lift. A click with no `detail` is a key's. */
function TimedButton({ onPress, ...attributes }: TimedButtonProps): JSX.Element {
  return (
    <KeyButton {...attributes} onClick={({ detail }) => detail === 0 && onPress()}
      onPointerDown={({ button, currentTarget }) => button === 0 && currentTarget.matches(':enabled') && onPress()} />
  )
}

/** The bar, a light for each beat, and the chart's chord. */
function Position({ model }: ModelProps): JSX.Element | null {
  const { position, chord } = model.state.transport.value
  if (!position) return null
  const { bar, beat, beatsInBar } = position
  return (
    <div class={bar < 1 ? 'position counting' : 'position'} role="timer" aria-label="Position">
      <span>{bar < 1 ? 'Count-in' : `Bar ${bar}`}</span>
      {Array.from({ length: beatsInBar }, (_, index) => <i class={index + 1 === Math.floor(beat) ? 'lit' : ''} />)}
      {chord && <b>{engraved(chord)}</b>}
    </div>
  )
}

/** The clock's and the looper's buttons that must be in reach whichever tab is open. */
export function TransportBar({ model }: ModelProps): JSX.Element {
  const isRunning = useComputed(() => model.state.transport.value.running).value
  const phase = useComputed(() => model.state.looper.value.phase).value
  const isTaking = ['waiting', 'recording', 'overdubbing'].includes(phase)
  return (
    <div class="transport-bar">
      <Position model={model} />
      <TimedButton shortcut="T" title="Tap the tempo" onPress={() => void model.attempt('tap', {})}>Tap</TimedButton>
      <TimedButton shortcut="S" class={isRunning ? 'band main' : 'band'} title="The click, the backing and the loops"
        onPress={() => void model.attempt('transport', { running: !isRunning })}>
        {isRunning ? 'Stop band' : 'Start band'}
      </TimedButton>
      <TimedButton shortcut="L" class={isTaking ? 'pedal main' : 'pedal'}
        onPress={() => void model.attempt('loop', { action: 'pedal' })}>{PEDAL_LABELS[phase]}</TimedButton>
    </div>
  )
}
