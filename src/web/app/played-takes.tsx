import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { TAKE_FILES } from '../../stage/recorder/take-writer.js'
import { download } from '../shared/download.js'
import { Menu } from '../shared/inputs.js'
import { notifyFailure } from '../shared/toasts.js'
import type { Delivery } from './services.js'
import type { PlayedTake } from './take-shelf.js'

/** A take's voice, under the take's name, with the bar lines that it was sung to. */
export function deliveryOf({ name, files, tempo, meter }: PlayedTake): Delivery {
  const voices = files.filter((file) => file.name === TAKE_FILES.voice).map((file) => new File([file], `${name}.wav`))
  return { files: voices, isOwnVoice: true, timing: tempo && meter && { tempo, meter } }
}

async function downloadTake({ name, files }: PlayedTake): Promise<void> {
  const { piecesOf, zipOf } = await import('../shared/zip.js')
  download(`${name}.zip`, await zipOf(files.map((file) => [file.name, piecesOf(file)])))
}

async function deleteTake(take: PlayedTake): Promise<void> {
  if (confirm(`Delete ${take.name} from this browser? This cannot be undone.`)) await take.erase()
}

interface PlayedTakesProps {
  takes: readonly PlayedTake[]
  onEdit: (delivery: Delivery) => void
}

/** What can be done with the Play screen's takes. The latest is chosen whenever one comes or goes. */
export function PlayedTakes({ takes, onEdit }: PlayedTakesProps): JSX.Element | null {
  const chosen = useSignal<{ take: PlayedTake; among: typeof takes } | undefined>(undefined)
  const take = chosen.value?.among === takes ? chosen.value.take : takes.at(-1)
  if (!take) return null
  return (
    <>
      <Menu aria-label="Take" value={take} options={takes} labelOf={({ name }) => name}
        onChange={(to) => (chosen.value = { take: to, among: takes })} />
      <button onClick={() => onEdit(deliveryOf(take))}>Open in Takes</button>
      <button onClick={() => void downloadTake(take).catch(notifyFailure)}>Download</button>
      <button aria-label={`Delete ${take.name}`} onClick={() => void deleteTake(take).catch(notifyFailure)}>
        Delete
      </button>
    </>
  )
}
