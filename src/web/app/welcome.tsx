import { useSignal } from '@preact/signals'
import type { ComponentChildren, JSX } from 'preact'
import { messageOf } from '../../errors.js'
import { FileButton } from '../shared/inputs.js'
import type { LiveProps } from './live.js'

/** A sung phrase with its scoops and vibrato, over the notes that an instrument makes of it. */
const PHRASE = 'M20 150c10-14 14-20 30-20h44c14 0 10-44 26-42 10 2 12 2 22 2h40'
  + 'M216 128c8-14 12-18 26-18h26c14 0 10-62 28-62 8 0 10 4 18 2s8-5 14-5 6 10 13 10 6-12 13-12 6 14 13 14 6-14 13-14'
  + ' 6 14 13 14 6-7 13-7M440 80c6-8 10-10 22-10h14c12 0 10 22 24 20h16c12 0 10 42 26 40h26c22 0 34 10 52 34'

/** The first screen: one button starts the instrument. The children go at its foot. */
export function Welcome({ live, children }: LiveProps & { children: ComponentChildren }): JSX.Element {
  const failure = useSignal('')
  const isStarting = useSignal(false)
  const wantsMicrophone = useSignal(false)
  const start = (starting: Promise<void>, withMicrophone = false): void => {
    failure.value = ''
    wantsMicrophone.value = withMicrophone
    isStarting.value = true
    void starting.catch((error) => (failure.value = messageOf(error))).finally(() => (isStarting.value = false))
  }
  return (
    <div class="welcome">
      <svg viewBox="0 0 640 180" aria-hidden="true">
        {[50, 90, 130].map((y) => <rect y={y - 9} width="640" height="18" rx="4" />)}
        {['instrument', 'edge', 'voice'].map((line) => <path class={line} d={PHRASE} />)}
      </svg>
      <h2>Sing it. Hear it played.</h2>
      <p class="lead">Your voice plays a real trumpet, saxophone or bass, as you sing.</p>
      <button class="main start" onClick={() => start(live.useMicrophone(), true)}>
        {failure.value && wantsMicrophone.value ? 'Try the microphone again' : 'Start singing'}
      </button>
      <p class="hint" role="status">
        {isStarting.value
          ? `Starting…${wantsMicrophone.value ? ' If the browser asks for the microphone, allow it.' : ''}`
          : 'Put on wired headphones first: speakers feed back, and Bluetooth is late.'}
      </p>
      <div role="alert">{failure.value && <p class="trouble">{failure.value}</p>}</div>
      <div class="row">
        <button onClick={() => start(live.useRecording())}>Hear the demo voice</button>
        <FileButton onFiles={([file]) => start(live.useRecording(file))}>Use a recording…</FileButton>
      </div>
      <p class="hint privacy">Your voice never leaves this device.</p>
      <div class="take-line">{children}</div>
    </div>
  )
}
