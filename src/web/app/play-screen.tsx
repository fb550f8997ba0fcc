import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { Performer } from '../performer/performer.js'
import { download } from '../shared/download.js'
import { Field, Menu } from '../shared/inputs.js'
import { notifyFailure } from '../shared/toasts.js'
import type { LiveProps } from './live.js'
import type { MidiPorts } from './midi-ports.js'
import type { TakeShelf } from './take-shelf.js'
import { Welcome } from './welcome.js'

/** What the Takes screen can make notes of. */
const EDITABLE = ['voice.wav', 'loops.mid']

function PortMenus({ ports }: { ports: MidiPorts }): JSX.Element {
  if (!ports.isSupported) return <p class="hint">This browser has no MIDI. Chrome, Edge and Firefox have.</p>
  if (!ports.isOpen.value) {
    return <div class="inline"><button onClick={() => void ports.open().catch(notifyFailure)}>Find MIDI ports</button></div>
  }
  const menu = (label: string, side: 'input' | 'output'): JSX.Element => {
    const chosen = ports[`${side}Name`]
    const names = [null, ...ports[`${side}s`].value.map(({ name }) => name)]
    const labelOf = (name: string | null): string => (names.includes(name) ? (name ?? 'None') : `${name} (unplugged)`)
    return (
      <Field label={label}>
        {(id) => <Menu id={id} value={chosen.value} options={names} labelOf={labelOf} onChange={(name) => (chosen.value = name)} />}
      </Field>
    )
  }
  return <>{menu('MIDI in', 'input')}{menu('MIDI out', 'output')}</>
}

async function downloadTake(name: string, files: readonly File[]): Promise<void> {
  const { zipSync } = await import('fflate')
  const entries: Record<string, Uint8Array> = {}
  for (const file of files) entries[file.name] = new Uint8Array(await file.arrayBuffer())
  // Sound hardly shrinks, so the files are only stored.
  download(`${name}.zip`, zipSync(entries, { level: 0 }))
}

interface TakeActionsProps {
  shelf: TakeShelf
  last: string
  onEdit: (files: File[]) => void
}

function TakeActions({ shelf, last, onEdit }: TakeActionsProps): JSX.Element {
  const chosen = useSignal(last)
  const name = chosen.value
  const names = [...shelf.takes.value.keys()]
  const edit = (): void => onEdit(shelf.claim(name).filter((file) => EDITABLE.includes(file.name))
    .map((file) => new File([file], `${name} ${file.name}`)))
  return (
    <>
      {names.length > 1 && <Menu aria-label="Take" value={name} options={names} onChange={(to) => (chosen.value = to)} />}
      <button onClick={edit}>Open in Takes</button>
      <button onClick={() => void downloadTake(name, shelf.claim(name)).catch(notifyFailure)}>Download</button>
    </>
  )
}

interface PlayScreenProps extends LiveProps {
  isShown: boolean
  onEdit: (files: File[]) => void
}

export function PlayScreen({ live, isShown, onEdit }: PlayScreenProps): JSX.Element {
  const playing = live.playing.value
  if (playing === null) return <Welcome live={live} />
  return (
    <Performer
      model={playing.model}
      isShown={isShown}
      midiPorts={<PortMenus ports={live.midi} />}
      takeActions={(name) => <TakeActions key={name} shelf={live.shelf} last={name} onEdit={onEdit} />}
    />
  )
}
