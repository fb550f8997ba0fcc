import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { messageOf } from '../../errors.js'
import { Dialog } from '../shared/dialog.js'
import { decimal } from '../shared/format.js'
import { Field, Menu } from '../shared/inputs.js'
import type { Library } from './library.js'
import type { LiveProps } from './live.js'
import { Calibration, RoundTrip } from './measurements.js'

type Choose = (deviceId: string) => Promise<void>

function Devices({ live }: LiveProps): JSX.Element {
  const { devices } = live
  const failure = useSignal('')
  const attempt = (work: Promise<unknown>): void => {
    failure.value = ''
    work.catch((error: unknown) => (failure.value = messageOf(error)))
  }
  const menu = (label: string, kind: MediaDeviceKind, id: string, choose: Choose): JSX.Element => {
    const listed = devices.listed.value.filter((device) => device.kind === kind && device.deviceId !== 'default')
    const labelOf = (option: string): string =>
      option === '' ? "The system's choice" : (listed.find(({ deviceId }) => deviceId === option)?.label ?? 'Not found')
    return (
      <Field label={label}>
        {(inputId) => <Menu id={inputId} value={id} options={['', ...listed.map(({ deviceId }) => deviceId)]}
          labelOf={labelOf} onChange={(chosen) => attempt(choose(chosen))} />}
      </Field>
    )
  }
  return (
    <section>
      <h3>Devices</h3>
      {menu('Microphone', 'audioinput', devices.microphone.deviceId.value, (id) => devices.microphone.choose(id))}
      {devices.canChooseOutput
        && menu('Output', 'audiooutput', devices.outputId.value, (id) => devices.chooseOutput(id))}
      {devices.listed.value.length === 0 && (
        <div class="fact">
          <p>The browser lists your devices once it may use the microphone.</p>
          <button onClick={() => attempt(live.borrowMicrophone(() => Promise.resolve()))}>Allow</button>
        </div>
      )}
      <p class="alarming" role="alert">{failure.value}</p>
    </section>
  )
}

function Offline({ library }: { library: Library }): JSX.Element {
  const megabytes = library.catalogue.files.reduce((total, { byteCount }) => total + byteCount, 0) / 1e6
  const status = useSignal(`What you have played works offline. Everything is ${decimal(megabytes)} MB.`)
  const keep = async (): Promise<void> => {
    status.value = 'Fetching…'
    status.value = await library.keepAll().then(() => 'Every instrument, and notation, now work offline.', messageOf)
  }
  return (
    <section>
      <h3>Offline</h3>
      <div class="fact"><p role="status">{status}</p><button onClick={() => void keep()}>Fetch it all</button></div>
    </section>
  )
}

export function Setup({ live, onClose }: LiveProps & { onClose: () => void }): JSX.Element {
  return (
    <Dialog title="Setup" class="setup" onClose={onClose}>
      <Devices live={live} />
      <Calibration live={live} />
      <RoundTrip live={live} />
      <Offline library={live.library} />
      <details>
        <summary>Credits</summary>
        {live.library.catalogue.instruments.map(({ name, credits }) =>
          credits.length > 0 && <p class="hint"><b>{name}:</b> {credits.join(' ')}</p>)}
        <p><a href="licences.txt" target="_blank">Licences</a></p>
      </details>
      <div class="buttons"><button class="main" onClick={onClose}>Done</button></div>
    </Dialog>
  )
}
