import { useSignalEffect, useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { notifyFailure } from '../shared/toasts.js'
import type { LiveProps } from './live.js'

/** Says what the instrument is listening to, and whether it has heard anyone. */
export function VoiceStatus({ live }: LiveProps): JSX.Element | null {
  const { devices } = live
  const voice = live.playing.value?.voice
  const hasHeard = useSignal(false)
  useSignalEffect(() => {
    const playing = live.playing.value
    if (!playing?.voice.isMicrophone) hasHeard.value = false
    else if (playing.model.isReady.value && playing.model.sungKey.value !== undefined) hasHeard.value = true
  })
  if (!voice) return null
  const button = (label: string, act: () => Promise<unknown>): JSX.Element =>
    <button onClick={() => void act().catch(notifyFailure)}>{label}</button>
  const [tone, text, remedy] = devices.isPaused.value
    ? ['alarming', 'The browser has paused the sound', button('Resume', () => devices.context())]
    : devices.microphone.isLost.value
      ? ['alarming', 'The microphone has gone', button('Try again', () => live.useMicrophone())]
      : voice.isMicrophone
        ? [hasHeard.value ? 'heard' : '', hasHeard.value ? 'Hearing you' : 'Listening: sing a note']
        : ['heard', `Playing ${voice.name}`, button('Sing instead', () => live.useMicrophone())]
  return (
    <div class="voice-status">
      <span class={`one-line ${tone}`} role="status">{text}</span>
      {remedy}
      {button('Stop', () => live.stop())}
    </div>
  )
}
