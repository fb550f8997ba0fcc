import { useComputed } from '@preact/signals'
import type { JSX } from 'preact'
import { spanOf } from '../../../score/edit.js'
import type { Session, SessionProps } from '../session.js'
import { toggleRecording } from '../sung-tracks.js'
import { clock, positionAt } from '../wording.js'
import { Tool } from './tool.js'

/** Loops the selected notes, or with none the whole project. A drag along the bars sets any other stretch. */
function toggleLoop(session: Session): void {
  const { transport, document } = session
  const [chosen, { seconds }] = [document.chosen.value, document.project.value]
  if (transport.loop.value || seconds === 0) return transport.setLoop(undefined)
  const span = chosen.length > 0 ? spanOf(chosen) : { startSeconds: 0, endSeconds: seconds }
  const grid = session.grid.value
  const startSeconds = Math.max(0, grid.secondsOf(grid.lineBefore(span.startSeconds + 1e-6)))
  transport.setLoop({ startSeconds, endSeconds: grid.secondsOf(grid.lineBefore(span.endSeconds - 1e-6) + 1) })
}

function Position({ session: { transport, document } }: SessionProps): JSX.Element {
  const isCountingIn = (): boolean =>
    transport.state.value === 'recording' && transport.seconds.value < transport.cursorSeconds
  const bar = useComputed(() => {
    const { bar, count } = positionAt(document.project.value, transport.seconds.value)
    return `${isCountingIn() ? '' : `${bar}.`}${Math.floor(count)}`
  })
  const time = useComputed(() => (isCountingIn() ? 'Count-in' : clock(transport.seconds.value)))
  return (
    <p class="counter" role="timer" aria-label="Bar, beat and time">
      <b>{bar}</b> <span>{time}</span>
    </p>
  )
}

export function TransportBar({ session }: SessionProps): JSX.Element {
  const { transport, recorder, view } = session
  const isRecording = recorder.isOn.value
  const isMoving = transport.state.value !== 'stopped' || isRecording
  const rewind = (): void => {
    transport.moveTo(0)
    view.reveal(transport.seconds.value)
  }
  const play = (): void => {
    transport.play()
    view.reveal(transport.cursorSeconds)
  }
  return (
    <div class="transport" role="group" aria-label="Transport">
      <Tool name="Go to the start" icon="start" keys="Home" isIdle={isRecording} onPress={rewind} />
      <Tool
        name={isMoving ? 'Stop' : 'Play'}
        icon={isMoving ? 'stop' : 'play'}
        keys="Space"
        class="main"
        onPress={isMoving ? () => recorder.stop() : play}
      />
      <Tool
        name="Record"
        keys="R"
        class="record"
        isOn={isRecording}
        // The second half of a double click would end the take that the first began.
        onPress={({ detail }) => detail > 1 || session.attempt(() => toggleRecording(session))}
      >
        Record
      </Tool>
      <Position session={session} />
      <Tool
        name="Loop"
        icon="loop"
        keys="L"
        class="loop"
        isOn={!!transport.loop.value}
        onPress={() => toggleLoop(session)}
      >
        Loop
      </Tool>
      <Tool
        name="Click"
        icon="click"
        keys="C"
        isOn={transport.hasClick.value}
        onPress={() => (transport.hasClick.value = !transport.hasClick.value)}
      >
        Click
      </Tool>
    </div>
  )
}
