import type { JSX } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { EMPTY_PROJECT, type Project } from '../../../formats/project-model.js'
import { Dialog } from '../../shared/dialog.js'
import { clockTime, counted } from '../../shared/format.js'
import { FileButton } from '../../shared/inputs.js'
import { addFiles } from '../importer.js'
import { openProject, removeProject } from '../projects.js'
import type { SessionProps } from '../session.js'
import { type Entry, listProjects } from '../store/shelf.js'
import { Tool } from './tool.js'

const SAVED_AT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' })

export function ProjectsDialog({ session, onClose }: SessionProps & { onClose: () => void }): JSX.Element {
  const { autosave } = session
  const [entries, setEntries] = useState<Entry[]>([])
  const list = (): Promise<void> => listProjects().then(setEntries, (error) => autosave.report(error))
  useEffect(() => void list(), [])
  const closeAnd = (action: () => unknown): void => {
    onClose()
    session.attempt(action)
  }
  const open = (project: string | Project): void => closeAnd(() => openProject(session, project))
  const remove = async ({ id, outline }: Entry): Promise<void> => {
    if (!confirm(`Delete "${outline.name}" from this browser? This cannot be undone.`)) return
    await removeProject(session, id)
    await list()
  }
  return (
    <Dialog title="Projects" class="takes-dialog" onClose={onClose}>
      <ul>
        {entries.map((entry) => {
          const { id, savedAtMs, outline: { name, tracks, seconds } } = entry
          return (
            <li key={id}>
              <button type="button" class="pick" aria-current={id === autosave.id.value} onClick={() => open(id)}>
                <b class="one-line">{name}</b>{' '}
                <span>{counted(tracks.length, 'track')}, {clockTime(seconds)}, {SAVED_AT.format(savedAtMs)}</span>
              </button>
              <Tool name={`Delete ${name}`} icon="remove" onPress={() => session.attempt(() => remove(entry))} />
            </li>
          )
        })}
      </ul>
      <p class="hint">Projects are kept in this browser alone. Export one to keep it safe, or to take it elsewhere.</p>
      <div class="buttons">
        <button type="button" onClick={onClose}>Close</button>
        <FileButton onFiles={(files) => closeAnd(() => addFiles(session, { files }))}>Open a file</FileButton>
        <button type="button" class="main" onClick={() => open(EMPTY_PROJECT)}>New project</button>
      </div>
    </Dialog>
  )
}
