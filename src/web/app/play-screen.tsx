import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import type { HostParts } from '../performer/host-parts.js'
import { Performer } from '../performer/performer.js'
import { Field, Menu } from '../shared/inputs.js'
import { notifyFailure } from '../shared/toasts.js'
import { BackingFiles } from './backing-files.js'
import { KitFiles } from './kit-files.js'
import type { LiveProps, OpenStage } from './live.js'
import type { WebMidiPorts } from './midi-ports.js'
import { PlayedTakes } from './played-takes.js'
import type { Delivery } from './services.js'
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

interface PlayScreenProps extends LiveProps {
  isShown: boolean
  onEdit: (delivery: Delivery) => void
}

export function PlayScreen({ live, isShown, onEdit }: PlayScreenProps): JSX.Element {
  const chartName = useSignal<string | null>(null)
  const playing = live.playing.value
  const takes = <PlayedTakes takes={live.shelf.takes.value} onEdit={onEdit} />
  if (playing === null) return <Welcome live={live}>{takes}</Welcome>
  const { stage, model } = playing
  const editLoops = async (): Promise<void> => {
    const { encodeProject } = await import('../../formats/project.js')
    const project = stage.looper.project()
    if (project) onEdit({ files: [new File([(await encodeProject(project)) as BlobPart], 'Loops.scatsynth')] })
  }
  const parts: HostParts = {
    takes,
    loopActions: <button class="chip" onClick={() => void editLoops().catch(notifyFailure)}>Edit in Takes</button>,
    backingFiles: <BackingFiles stage={stage} model={model} chartName={chartName} />,
    kitFiles: <KitFiles {...playing} storage={live.host.storage} />,
    midiPorts: <><PortMenus ports={live.midi} /><KeysSwitch {...playing} /></>,
  }
  return <Performer model={model} parts={parts} isShown={isShown} />
}
