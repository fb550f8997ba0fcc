// What stands over the piano roll when there is something to say.
import type { JSX } from 'preact'
import { LONGEST_MINUTES, isBlank } from '../../../formats/project-model.js'
import { deliveryOf } from '../../app/played-takes.js'
import { FileButton } from '../../shared/inputs.js'
import { addDemo, addFiles } from '../importer.js'
import type { SessionProps } from '../session.js'
import { toggleRecording } from '../sung-tracks.js'
import { exportAs } from './export-dialog.js'
import { Tool } from './tool.js'

export function StoreTrouble({ session }: SessionProps): JSX.Element | null {
  const trouble = session.autosave.trouble.value
  if (!trouble) return null
  return (
    <div class="unsaved" role="alert">
      <p>{trouble}</p>
      <button type="button" onClick={() => session.attempt(() => exportAs(session, 'exportProject'))}>
        Download the project
      </button>
    </div>
  )
}

export function Progress({ session: { chores } }: SessionProps): JSX.Element {
  const chore = chores.current.value
  return (
    <div class="chore" hidden={!chore}>
      <p class="one-line" role="status">
        {chore?.label}
      </p>
      <progress aria-label="Progress" value={chore?.doneShare ?? 0} />
      {chore?.canCancel && (
        <Tool name="Cancel" onPress={() => chores.cancel()}>
          Cancel
        </Tool>
      )}
    </div>
  )
}

export function Welcome({ session }: SessionProps): JSX.Element | null {
  const { document, recorder, chores, transport } = session
  const isBusy = recorder.isOn.value || chores.current.value || transport.state.value !== 'stopped'
  if (!isBlank(document.project.value) || isBusy) return null
  const played = session.services.playedTakes.value.at(-1)
  return (
    <div class="invitation">
      <h2>Sing a line, then mend its notes</h2>
      <p class="hint">
        Put on headphones and record, or drop in a recording, a MIDI file or a project, of up to {LONGEST_MINUTES}{' '}
        minutes. Nothing leaves this device.
      </p>
      <div class="row">
        {played && (
          <button type="button" onClick={() => void addFiles(session, deliveryOf(played))}>
            Open {played.name} from Play
          </button>
        )}
        <Tool name="Record a take" class="record" onPress={() => session.attempt(() => toggleRecording(session))}>
          Record a take
        </Tool>
        <FileButton multiple onFiles={(files) => void addFiles(session, { files })}>
          Choose a file
        </FileButton>
        <Tool name="Try the demo" onPress={() => session.attempt(() => addDemo(session))}>Try the demo</Tool>
      </div>
    </div>
  )
}
