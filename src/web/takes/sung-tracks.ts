// Makes tracks of singing: a recording, a take as it is sung, or one that a crash left behind.
import type { Settings } from '../../engine/settings.js'
import { UserError, messageOf } from '../../errors.js'
import { EMPTY_PROJECT, type Project, isBlank, projectTrack } from '../../formats/project-model.js'
import { findKey } from '../../score/key.js'
import { byStart } from '../../score/notes.js'
import { Journal } from '../app/journal.js'
import { counted } from '../shared/format.js'
import { notify } from '../shared/toasts.js'
import type { Session } from './session.js'
import type { Recorded, TakeHeading } from './sound/recorder.js'
import { unusedName } from './wording.js'
import type { HeardTake } from './work/reading.js'

/** The beat in a take, for a project that has nothing yet to give it one. */
export async function foundTiming({ document, chores }: Session, heard: HeardTake): Promise<Partial<Project>> {
  const project = document.committed.peek()
  const hasTempo = JSON.stringify(project.tempo) !== JSON.stringify(EMPTY_PROJECT.tempo)
  if (!isBlank(project) || hasTempo) return {}
  const notes = [...heard.notes, ...heard.hits].sort(byStart)
  const pulse = await chores.worker.call('findPulse', notes, { meter: project.meter })
  return pulse ? { tempo: pulse.tempo, swingPercent: pulse.swingPercent } : {}
}

/** Adds a track for a take's notes, its hits or each. The first has the voice. @param song Changes to the project. */
export function addSung(
  session: Session, heard: HeardTake, name: string, settings: Partial<Settings>, song: Partial<Project>,
): void {
  const { notes, hits, voice } = heard
  const project = session.document.committed.peek()
  const sung = projectTrack({ name, notes }, settings)
  const drums = projectTrack({ name: notes.length > 0 ? `${name} drums` : name, notes: hits, isDrums: true }, {})
  const [first, ...others] = hits.length === 0 ? [sung] : notes.length === 0 ? [drums] : [sung, drums]
  const keySignature = project.keySignature ?? findKey(notes)
  session.addTracks([{ ...first, voice }, ...others], { ...project, keySignature, ...song }, name)
  if (others.length > 0) {
    notify(`${name} has ${counted(hits.length, 'drum hit')} too. For singing alone, set Voice plays to Notes first.`)
  }
  if (first.notes.length === 0) notify(`No notes were found in ${name}. Hear the voice, to check that it came through.`)
}

/** The journal goes only once the take is in a project that has been saved. */
async function keepTake(session: Session, { take, journal }: Recorded): Promise<void> {
  const { chores, document, autosave, services } = session
  try {
    await chores.run('Finding the notes', async (worker) => {
      const heard = await worker.call('hearSinging', take, await services.kit())
      const song = take.hasClick ? {} : await foundTiming(session, heard)
      addSung(session, heard, unusedName(document.committed.peek(), 'Take'), take.settings, song)
    }, false)
  } catch (error) {
    journal.release()
    throw new UserError(`${messageOf(error)} The take is kept, and is added when this project is next opened.`)
  }
  // With the store full, that waits for as long as it takes the user to make room.
  autosave.save().then(() => autosave.untilSaved()).then(() => journal.erase()).catch((error) => autosave.report(error))
}

/** Starts a take, or ends the one under way, which then becomes a track. */
export async function toggleRecording(session: Session): Promise<void> {
  const { recorder } = session
  if (recorder.isOn.peek()) return recorder.stop()
  const sung = await recorder.record(session.usualSettings(true))
  if (!sung?.take.blocks.length) return sung?.journal.release()
  await keepTake(session, sung).finally(() => (recorder.waveform.value = undefined))
}

/** The takes of a project that their tabs left unfinished. */
export async function* lostTakes(projectId: string): AsyncGenerator<Recorded> {
  const found = Journal.idle<TakeHeading, Float32Array>('takes', (heading) => heading.projectId === projectId)
  for await (const { journal, heading, parts } of found) {
    yield { journal, take: { ...heading, blocks: parts.map(([, block]) => block) } }
  }
}

export async function recoverTakes(session: Session): Promise<void> {
  for await (const recorded of lostTakes(session.autosave.id.peek())) {
    await keepTake(session, recorded)
    notify('A take that was left unfinished is now a track.')
  }
}
