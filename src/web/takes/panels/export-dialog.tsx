import type { JSX } from 'preact'
import type { Settings } from '../../../engine/settings.js'
import { UserError } from '../../../errors.js'
import { heardTracks } from '../../../formats/project-model.js'
import { heardScore } from '../../../formats/project-score.js'
import { PROJECT_EXTENSION } from '../../../formats/project-signature.js'
import { loadInstrumentsOf } from '../../../formats/project-sound.js'
import { Dialog } from '../../shared/dialog.js'
import { download } from '../../shared/download.js'
import { Field, Menu } from '../../shared/inputs.js'
import type { Session, SessionProps } from '../session.js'
import { fileNameOf } from '../wording.js'
import { WrittenPitchMenu } from './notation.js'

const EXPORTS = {
  exportMix: { name: 'Mix', ending: '.wav', about: 'The instruments and the backing, as one WAV file' },
  exportStems: { name: 'Stems', ending: ' stems.zip', about: 'A WAV file for each track, in a zip' },
  exportMidi: { name: 'MIDI', ending: '.mid', about: 'Notes, bends and dynamics, for a sequencer' },
  exportMusicXml: { name: 'MusicXML', ending: '.musicxml', about: 'The score, for a notation program' },
  exportProject: {
    name: 'Project',
    ending: PROJECT_EXTENSION,
    about: 'Everything, with the voices, to open here again',
  },
}
type Kind = keyof typeof EXPORTS

const RECEIVERS: Record<Settings['midiProfile'], string> = {
  paper: 'Synthesisers',
  gm: 'General MIDI',
  wind: 'Modelled winds',
  mpe: 'MPE',
  plain: 'Notes alone',
}

export async function exportAs(session: Session, kind: Kind): Promise<void> {
  const { document, chores, services } = session
  const project = document.committed.peek()
  const isSound = kind === 'exportMix' || kind === 'exportStems'
  const hasNotes = heardTracks(project).length > 0
  if (kind !== 'exportProject' && !hasNotes && !(isSound && project.backing?.isMuted === false)) {
    throw new UserError('There is nothing to export: every track is empty or muted.')
  }
  const name = fileNameOf(project.name) + EXPORTS[kind].ending
  const file = await chores.run(`Writing ${name}`, async (worker) => {
    if (kind === 'exportProject') return worker.call(kind, project)
    if (isSound) return worker.call(kind, project, await loadInstrumentsOf(project, services))
    const heard = await heardScore(project, (name) => services.loadInstrument(name))
    if (kind === 'exportMidi') return worker.call(kind, heard, session.midiProfile.peek())
    return worker.call(kind, heard, session.writtenPitch.peek())
  })
  if (file) download(name, file)
}

export function ExportDialog({ session, onClose }: SessionProps & { onClose: () => void }): JSX.Element {
  const { midiProfile } = session
  const choose = (kind: Kind): void => {
    onClose()
    session.attempt(() => exportAs(session, kind))
  }
  return (
    <Dialog title="Export" class="takes-dialog" onClose={onClose}>
      <ul>
        {Object.entries(EXPORTS).map(([kind, { name, about }]) => (
          <li>
            <button type="button" class="pick" onClick={() => choose(kind as Kind)}>
              <b>{name}</b> <span>{about}</span>
            </button>
          </li>
        ))}
      </ul>
      <Field label="MIDI for">
        {(id) => (
          <Menu
            id={id}
            value={midiProfile.value}
            options={Object.keys(RECEIVERS) as (keyof typeof RECEIVERS)[]}
            labelOf={(profile) => RECEIVERS[profile]}
            onChange={(profile) => (midiProfile.value = profile)}
          />
        )}
      </Field>
      <Field label="Written for">{(id) => <WrittenPitchMenu id={id} session={session} />}</Field>
      <p class="hint">
        Each track is in the octave that you hear, so a sung bass line is an octave under the piano roll. Set its Octave
        to 0 for the keys as sung. Muted tracks are left out of all but the project.
      </p>
      <div class="buttons">
        <button type="button" onClick={onClose}>
          Close
        </button>
      </div>
    </Dialog>
  )
}
