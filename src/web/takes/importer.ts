// Brings files onto the screen.
import { EMPTY_PROJECT, LONGEST_NAME, type Project, isBlank } from '../../formats/project-model.js'
import type { Score } from '../../score/score.js'
import type { Delivery } from '../app/services.js'
import { notifyFailure } from '../shared/toasts.js'
import { openProject } from './projects.js'
import { focusRoll } from './roll/focus.js'
import type { Session } from './session.js'
import { addSung, foundTiming } from './sung-tracks.js'
import { withoutExtension } from './wording.js'

const nameOf = (file: File): string => withoutExtension(file.name).slice(0, LONGEST_NAME)

/** A recording becomes a track, a MIDI file adds its tracks, and a project opens in place of this one. */
export async function addFiles(session: Session, delivery: Delivery): Promise<void> {
  for (const file of delivery.files) await addFile(session, file, delivery).catch(notifyFailure)
}

export async function addDemo(session: Session): Promise<void> {
  const file = await session.chores.run('Singing the demo', (worker) => worker.call('demoFile'))
  if (file) await addFiles(session, { files: [file] })
}

export async function setBacking(session: Session, file: File): Promise<void> {
  const { chores, document, view } = session
  const audio = await chores.run(`Reading ${file.name}`, (worker) => worker.call('readBacking', file))
  if (!audio) return
  const backing = { name: nameOf(file), audio, startSeconds: 0, levelDb: 0, isMuted: false }
  document.change({ ...document.committed.peek(), backing })
  view.frameTime()
  focusRoll()
}

async function addFile(session: Session, file: File, { isOwnVoice = false, timing }: Delivery): Promise<void> {
  const { chores, document, view, services } = session
  const settings = session.usualSettings(isOwnVoice)
  const project = await chores.run(`Reading ${file.name}`, async (worker) => {
    const hearing = { ...settings, kit: await services.kit(), kitMode: services.settings.peek().kitMode }
    const read = await worker.call('readFile', file, hearing)
    if ('project' in read) return read.project
    const wasBlank = isBlank(document.committed.peek())
    if ('score' in read) addScore(session, read.score, file)
    else {
      const song = timing ?? (await foundTiming(session, read.take))
      addSung(session, read.take, nameOf(file), settings, fromFirstFile(session, file, song))
    }
    if (wasBlank) view.frameTime()
    return undefined
  })
  if (project) await openProject(session, project)
  focusRoll()
}

/** What a project takes from a file: if it is blank, the file's timing and name, and otherwise nothing. */
function fromFirstFile(session: Session, file: File, song: Partial<Project>): Partial<Project> {
  const project = session.document.committed.peek()
  return isBlank(project) ? { ...song, name: project.name === EMPTY_PROJECT.name ? nameOf(file) : project.name } : {}
}

function addScore(session: Session, { tracks, tempo, meter, swingPercent, keySignature }: Score, file: File): void {
  const added = tracks.map((track) => session.writtenTrack({ ...track, name: track.name || nameOf(file) }))
  const song = fromFirstFile(session, file, { tempo, meter, swingPercent, keySignature })
  session.addTracks(added, { ...session.document.committed.peek(), ...song }, file.name)
}
