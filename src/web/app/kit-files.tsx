import type { JSX } from 'preact'
import { type Kit, kitSchema } from '../../drums/kit.js'
import { UserError } from '../../errors.js'
import { encodeJson, parseJson } from '../../formats/json.js'
import type { StageStorage } from '../../stage/storage.js'
import { download } from '../shared/download.js'
import { FileButton } from '../shared/inputs.js'
import { notifyFailure } from '../shared/toasts.js'
import type { OpenStage } from './live.js'

/** Several times the largest kit. */
const LARGEST_KIT_BYTES = 4e6

async function readKit(file: File): Promise<Kit> {
  if (file.size > LARGEST_KIT_BYTES) throw new UserError(`${file.name} is too large to be a kit.`)
  return parseJson(new Uint8Array(await file.arrayBuffer()), kitSchema, `The kit ${file.name}`)
}

/** Takes a kit to and from a file, which the command line reads too. */
export function KitFiles({ stage, model, storage }: OpenStage & { storage: StageStorage }): JSX.Element {
  const { beatbox } = stage
  const use = (kit: Kit | undefined): Promise<unknown> => Promise.all([beatbox.setKit(kit), storage.writeKit(kit)])
  const remove = (): void => {
    if (confirm('Remove this kit from the browser? Save it first, to keep it.')) use(undefined).catch(notifyFailure)
  }
  return (
    <div class="inline">
      <FileButton onFiles={([file]) => void readKit(file).then(use).catch(notifyFailure)}>Open…</FileButton>
      {model.state.beatbox.value.sounds.length > 0 && (
        <>
          <button onClick={() => beatbox.kit && download('kit.json', encodeJson(beatbox.kit))}>Save</button>
          <button onClick={remove}>Remove</button>
        </>
      )}
    </div>
  )
}
