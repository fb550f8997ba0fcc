// Opens, leaves and deletes the projects that this browser keeps.
import { UserError } from '../../errors.js'
import { EMPTY_PROJECT, type Project, isBlank } from '../../formats/project-model.js'
import type { Session } from './session.js'
import { deleteProject } from './store/shelf.js'
import { lostTakes, recoverTakes } from './sung-tracks.js'

async function show(session: Session, load: () => Promise<void>): Promise<void> {
  const { transport, view, autosave } = session
  transport.stop()
  await load()
  transport.setLoop(undefined)
  transport.moveTo(0)
  view.frameTime()
  if (!autosave.trouble.peek()) await recoverTakes(session)
}

/** Opens the project that was saved last. */
export function resume(session: Session): Promise<void> {
  return show(session, () => session.autosave.resume())
}

/** Leaves the open project for a stored one, by its id, or for one that is new to this browser. */
export async function openProject(session: Session, project: string | Project): Promise<void> {
  const { autosave, recorder, document } = session
  if (recorder.isBusy) throw new UserError('Finish the take first.')
  const isSafe = (await autosave.save()) || isBlank(document.committed.peek())
  if (!isSafe && !confirm('This project could not be saved. Leave it, and lose what was not downloaded?')) return
  await show(session, () => (typeof project === 'string' ? autosave.open(project) : autosave.begin(project)))
}

export async function removeProject(session: Session, id: string): Promise<void> {
  const { autosave } = session
  if (id === autosave.id.peek()) await openProject(session, EMPTY_PROJECT)
  if (id === autosave.id.peek()) return
  for await (const { journal } of lostTakes(id)) await journal.erase()
  await deleteProject(id)
  // There may be room now for a save that had failed.
  await autosave.save()
}
