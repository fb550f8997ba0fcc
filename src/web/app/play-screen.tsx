import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { QUERIES } from '../../stage/protocol.js'
import type { HostParts } from '../performer/host-parts.js'
import { Performer } from '../performer/performer.js'
import { download } from '../shared/download.js'
import { Field, Menu } from '../shared/inputs.js'
import { notifyFailure } from '../shared/toasts.js'
import { BackingFiles } from './backing-files.js'
import { KitFiles } from './kit-files.js'
import type { LiveProps, OpenStage } from './live.js'
import type { WebMidiPorts } from './midi-ports.js'
import type { TakeShelf } from './take-shelf.js'
import { Welcome } from './welcome.js'

function PortMenus({ ports }: { ports: WebMidiPorts }): JSX.Element {
  if (!ports.isSupported) return <p class="hint">This browser has no MIDI. Chrome, Edge and Firefox have.</p>
  if (!ports.isOpen.value) {
    const open = (): void => void ports.open().catch(notifyFailure)
    return <div class="inline"><button onClick={open}>Find MIDI ports</button></div>
  }
  const menu = (label: string, side: 'input' | 'output'): JSX.Element => {
    const chosen = ports[`${side}Name`]
    const names = [null, ...ports[`${side}s`].value.map(({ name }) => name)]
    const labelOf = (name: string | null): string => (names.includes(name) ? (name ?? 'None') : `${name} (unplugged)`)
    return (
      <Field label={label}>
        {(id) => <Menu id={id} value={chosen.value} options={names} labelOf={labelOf}
          onChange={(name) => (chosen.value = name)} />}
      </Field>
    )
  }
  return <>{menu('MIDI in', 'input')}{menu('MIDI out', 'output')}</>
}

function KeysSwitch({ stage, model }: OpenStage): JSX.Element | null {
  if (model.state.controllers.value === null) return null
  return (
    <Field label="Keys">
      {(id) => <Menu id={id} value={model.state.playsKeys.value} options={[false, true]}
        onChange={(to) => stage.setPlaysKeys(to)}
        labelOf={(plays) => (plays ? 'Play the instrument' : 'Set the scale')} />}
    </Field>
  )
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
  return (
    <>
      {names.length > 1 && (
        <Menu aria-label="Take" value={name} options={names} onChange={(to) => (chosen.value = to)} />
      )}
      <button onClick={() => onEdit(shelf.claimVoice(name))}>Open in Takes</button>
      <button onClick={() => void downloadTake(name, shelf.claim(name)).catch(notifyFailure)}>Download</button>
    </>
  )
}

interface PlayScreenProps extends LiveProps {
  isShown: boolean
  onEdit: (files: File[]) => void
}

export function PlayScreen({ live, isShown, onEdit }: PlayScreenProps): JSX.Element {
  const chartName = useSignal<string | null>(null)
  const playing = live.playing.value
  if (playing === null) return <Welcome live={live} />
  const { stage, model } = playing
  const editLoops = async (): Promise<void> => {
    const { encodeProject } = await import('../../formats/project.js')
    const project = QUERIES.loops(stage)
    if (project) onEdit([new File([(await encodeProject(project)) as BlobPart], 'Loops.scatsynth')])
  }
  const parts: HostParts = {
    takeActions: (name) => <TakeActions key={name} shelf={live.shelf} last={name} onEdit={onEdit} />,
    loopActions: <button class="chip" onClick={() => void editLoops().catch(notifyFailure)}>Edit in Takes</button>,
    backingFiles: <BackingFiles stage={stage} model={model} chartName={chartName} />,
    kitFiles: <KitFiles {...playing} storage={live.host.storage} />,
    midiPorts: <><PortMenus ports={live.midi} /><KeysSwitch {...playing} /></>,
  }
  return <Performer model={model} parts={parts} isShown={isShown} />
}
