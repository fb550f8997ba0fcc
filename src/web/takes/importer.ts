// Brings files, takes and stored projects onto the screen.
import type { Settings } from '../../engine/settings.js'
import { UserError } from '../../errors.js'
import { EMPTY_PROJECT, LONGEST_NAME, type Project, projectTrack } from '../../formats/project-model.js'
import { findKey } from '../../score/key.js'
import type { Note, Score } from '../../score/score.js'
import { notify, notifyFailure } from '../shared/toasts.js'
import { focusRoll } from './roll/focus.js'
import type { Session } from './session.js'
import { type SungTake, recoverTakes } from './store/journal.js'
import { unusedName, withoutExtension } from './wording.js'
import type { HeardTake } from './work/reading.js'

const isBlank = ({ tracks, backing }: Project): boolean => tracks.length === 0 && !backing

/**
 * A recording becomes a track, a MIDI file adds its tracks, and a project opens in place of this one.
 * @param isOwnVoice The recordings were sung on the Play screen, so its settings for the singer apply.
 */
export async function addFiles(session: Session, files: readonly File[], isOwnVoice = false): Promise<void> {
  for (const file of files) await addFile(session, file, isOwnVoice).catch(notifyFailure)
}

export async function addDemo(session: Session): Promise<void> {
  const file = await session.chores.run('Singing the demo', (worker) => worker.call('demoFile'))
  if (file) await addFile(session, file)
}

export async function setBacking(session: Session, file: File): Promise<void> {
  const { chores, document, view } = session
  const audio = await chores.run(`Reading ${file.name}`, (worker) => worker.call('readBacking', file))
  if (!audio) return
  const name = withoutExtension(file.name).slice(0, LONGEST_NAME)
  const backing = { name, audio, startSeconds: 0, levelDb: 0, isMuted: false }
  document.change({ ...document.committed.peek(), backing })
  view.frameTime()
  focusRoll()
}

/** @returns Whether the take is now in a project that has been saved. */
async function keepTake(session: Session, take: SungTake): Promise<boolean> {
  const { chores, document, autosave, transport } = session
  const isFree = !transport.hasClick.peek()
  await chores.run('Finding the notes', async (worker) => {
    const heard = await worker.call('hearSinging', take)
    await addTake(session, heard, unusedName(document.committed.peek(), 'Take'), take.settings, isFree)
  }, false)
  return autosave.save()
}

/** Starts a take, or ends the one under way, which then becomes a track. */
export async function toggleRecording(session: Session): Promise<void> {
  const { recorder, autosave } = session
  if (recorder.isOn.peek()) return recorder.stop()
  const sung = await recorder.record(session.usualSettings(true))
  if (!sung) return
  if (sung.take.blocks.length > 0)
    await keepTake(session, sung.take).finally(() => (recorder.waveform.value = undefined))
  await autosave.untilSaved()
  await sung.journal.erase()
}

/** Opens the project that was saved last. */
export function resume(session: Session): Promise<void> {
  return show(session, () => session.autosave.resume())
}

/** Leaves the open project for a stored one, by its id, or for one that is new to this browser. */
export async function openProject(session: Session, project: string | Project): Promise<void> {
  const { autosave, recorder, document } = session
  if (recorder.isOn.peek() || recorder.waveform.peek()) throw new UserError('Finish the take first.')
  const isSafe = (await autosave.save()) || isBlank(document.committed.peek())
  if (!isSafe && !confirm('This project could not be saved. Leave it, and lose what was not downloaded?')) return
  await show(session, () => (typeof project === 'string' ? autosave.open(project) : autosave.begin(project)))
}

/** Finds the beat in the chosen track's notes. */
export async function findTempo(session: Session): Promise<void> {
  const { chores, document } = session
  const { notes } = document.selection.peek()
  const { meter } = document.committed.peek()
  await chores.run('Finding the tempo', async (worker) => {
    const pulse = await worker.call('findPulse', notes, { meter })
    if (!pulse) throw new UserError('No steady beat was found in this track. Type the tempo instead.')
    document.change({ ...document.committed.peek(), tempo: pulse.tempo, swingPercent: pulse.swingPercent })
  })
}

async function show(session: Session, load: () => Promise<void>): Promise<void> {
  const { transport, view, autosave } = session
  transport.stop()
  await load()
  transport.setLoop(undefined)
  transport.moveTo(0)
  view.frameTime()
  if (autosave.trouble.peek()) return
  await recoverTakes(autosave.id.peek(), (take) => {
    notify('A take was cut off when its tab closed. What was sung until then is now a track.')
    return keepTake(session, take)
  })
}

async function addFile(session: Session, file: File, isOwnVoice = false): Promise<void> {
  const { chores, document, view } = session
  const name = withoutExtension(file.name).slice(0, LONGEST_NAME)
  const wasBlank = isBlank(document.committed.peek())
  const settings = session.usualSettings(isOwnVoice)
  const project = await chores.run(`Reading ${file.name}`, async (worker) => {
    const read = await worker.call('readFile', file, settings)
    if ('project' in read) return read.project
    if ('score' in read) addScore(session, read.score, name, file.name)
    else await addTake(session, read.take, name, settings, true, name)
    if (wasBlank) view.frameTime()
    return undefined
  })
  if (project) await openProject(session, project)
  focusRoll()
}

/** A blank project takes its name from its first file. */
function named(session: Session, name?: string): Project {
  const project = session.document.committed.peek()
  return name && isBlank(project) && project.name === EMPTY_PROJECT.name ? { ...project, name } : project
}

function addScore(
  session: Session,
  { tracks, tempo, meter, swingPercent, keySignature }: Score,
  name: string,
  fileName: string,
): void {
  const project = named(session, name)
  const added = tracks.map((track) => session.writtenTrack({ ...track, name: track.name || name }))
  const timed = isBlank(project) ? { ...project, tempo, meter, swingPercent, keySignature } : project
  session.addTracks(added, timed, fileName)
}

/** @param isFree It was not sung to the project's click, so it may give a blank project its tempo. */
async function addTake(
  session: Session,
  { notes, voice }: HeardTake,
  name: string,
  settings: Partial<Settings>,
  isFree: boolean,
  projectName?: string,
): Promise<void> {
  const timing = isFree ? await timingOf(session, notes) : {}
  const project = named(session, projectName)
  const keySignature = project.keySignature ?? findKey(notes)
  const track = { ...projectTrack({ name, notes }, settings), voice }
  session.addTracks([track], { ...project, keySignature, ...timing }, name)
  if (notes.length === 0) notify(`No sung notes were found in ${name}. Hear the voice, to check that it came through.`)
}

async function timingOf(
  session: Session,
  notes: readonly Note[],
): Promise<Partial<Pick<Score, 'tempo' | 'swingPercent'>>> {
  const project = session.document.committed.peek()
  const hasTempo = JSON.stringify(project.tempo) !== JSON.stringify(EMPTY_PROJECT.tempo)
  if (!isBlank(project) || hasTempo) return {}
  const pulse = await session.chores.worker.call('findPulse', notes, { meter: project.meter })
  return pulse ? { tempo: pulse.tempo, swingPercent: pulse.swingPercent } : {}
}
