import type { JSX } from 'preact'
import { useEffect, useMemo, useState } from 'preact/hooks'
import { LONGEST_NAME } from '../../formats/project-model.js'
import type { Hearing } from '../../formats/project-sound.js'
import type { ScreenProps, Services } from '../app/services.js'
import { capitalised } from '../shared/format.js'
import { notifyFailure } from '../shared/toasts.js'
import { addFiles } from './importer.js'
import { ExportDialog } from './panels/export-dialog.js'
import { KeysDialog } from './panels/keys-dialog.js'
import { Notation } from './panels/notation.js'
import { NoteTools } from './panels/note-tools.js'
import { Progress, StoreTrouble, Welcome } from './panels/notices.js'
import { ProjectsDialog } from './panels/projects-dialog.js'
import { Recording } from './panels/recording.js'
import { Song } from './panels/song.js'
import { Tool } from './panels/tool.js'
import { Tracks } from './panels/tracks.js'
import { TransportBar } from './panels/transport-bar.js'
import { Typed } from './panels/typed.js'
import { resume } from './projects.js'
import { Roll } from './roll/roll.js'
import { Session, type SessionProps } from './session.js'
import './takes.css'

/** The last two are at the side of a wide window, and take the middle of a narrow one in turn. */
const PAGES = ['notes', 'notation', 'tracks', 'song'] as const
const HEARINGS: Hearing[] = ['instrument', 'voice', 'both']
const ZOOM_STEP = 1.5

type DialogName = 'projects' | 'export' | 'keys'

/** Opens the last project, and then whatever is dropped or the Play screen hands over. */
async function start(session: Session, { inbox }: Services): Promise<void> {
  await resume(session).catch(notifyFailure)
  session.chores.worker.start()
  inbox.subscribe((deliveries) => {
    if (deliveries.length === 0) return
    inbox.value = []
    for (const delivery of deliveries) void addFiles(session, delivery)
  })
}

function ProjectBar({ session, show }: SessionProps & { show: (dialog: DialogName) => void }): JSX.Element {
  const { document, autosave } = session
  const project = document.committed.value
  const state = autosave.trouble.value ? 'Not saved' : autosave.isSaved.value ? 'Saved' : 'Saving'
  return (
    <>
      <div class="project">
        <Tool name="Projects" icon="projects" onPress={() => show('projects')} />
        <Typed
          aria-label="Project name"
          value={project.name}
          maxLength={LONGEST_NAME}
          onCommit={(name) => document.change({ ...document.committed.value, name })}
        />
        <span class={`saved ${autosave.trouble.value ? 'alarming' : 'hint'}`}>{state}</span>
      </div>
      <TransportBar session={session} />
      <div class="actions">
        <div class="joined">
          <Tool
            name="Undo"
            icon="undo"
            keys="Control+Z"
            isIdle={!document.canUndo.value}
            onPress={() => document.undo()}
          />
          <Tool
            name="Redo"
            icon="redo"
            keys="Control+Shift+Z Control+Y"
            isIdle={!document.canRedo.value}
            onPress={() => document.redo()}
          />
        </div>
        <Tool name="Export" icon="export" onPress={() => show('export')}>
          Export
        </Tool>
      </div>
    </>
  )
}

function HearingChoice({ session }: SessionProps): JSX.Element {
  const { hearing } = session.transport
  const other = hearing.value === 'voice' ? 'instrument' : 'voice'
  return (
    <div class="joined hearing" role="group" aria-label="What is played">
      {HEARINGS.map((choice) => (
        <Tool
          name={`Hear ${choice === 'both' ? choice : `the ${choice}`}`}
          class={choice}
          keys={choice === other ? 'V' : undefined}
          isOn={choice === hearing.value}
          onPress={() => (hearing.value = choice)}
        >
          {capitalised(choice)}
        </Tool>
      ))}
    </div>
  )
}

export function TakesScreen({ services, isShown }: ScreenProps): JSX.Element {
  const session = useMemo(() => new Session(services), [])
  const [isReady, setReady] = useState(false)
  const [page, setPage] = useState<(typeof PAGES)[number]>('notes')
  const [dialog, setDialog] = useState<DialogName>()
  useEffect(() => void start(session, services).then(() => setReady(true)), [])
  useEffect(() => {
    if (isShown) void services.kit().then((kit) => (session.hasKit.value = kit !== undefined))
    else session.recorder.stop()
  }, [isShown])
  const close = (): void => setDialog(undefined)
  const zoom = (factor: number): { isIdle: boolean; onPress: () => void } =>
    ({ isIdle: page === 'notation', onPress: () => session.view.zoom(factor) })
  return (
    // Until the last project is open, an edit would have nowhere to go.
    <div class="takes" data-page={page} inert={!isReady}>
      <div class="top">
        <ProjectBar session={session} show={setDialog} />
      </div>
      <StoreTrouble session={session} />
      <div class="views">
        <div class="joined pages" role="group" aria-label="View">
          {PAGES.map((name) => (
            <Tool name={capitalised(name)} class={name} isOn={name === page} onPress={() => setPage(name)}>
              {capitalised(name)}
            </Tool>
          ))}
        </div>
        <HearingChoice session={session} />
        <div class="joined zoom">
          <Tool name="Zoom out" icon="zoomOut" keys="-" {...zoom(1 / ZOOM_STEP)} />
          <Tool name="Zoom in" icon="zoomIn" keys="+ =" {...zoom(ZOOM_STEP)} />
          <Tool name="Keys and gestures" icon="help" keys="?" onPress={() => setDialog('keys')} />
        </div>
      </div>
      <section class="editor" aria-label="Notes">
        <div class="rolled" hidden={page === 'notation'}>
          <div class="window">
            <Roll session={session} />
            {isReady && <Welcome session={session} />}
          </div>
          <NoteTools session={session} />
        </div>
        {page === 'notation' && <Notation session={session} />}
      </section>
      <div class="side">
        <Tracks session={session} />
        <Song session={session} />
        <Recording session={session} />
      </div>
      <Progress session={session} />
      {dialog === 'projects' && <ProjectsDialog session={session} onClose={close} />}
      {dialog === 'export' && <ExportDialog session={session} onClose={close} />}
      {dialog === 'keys' && <KeysDialog onClose={close} />}
    </div>
  )
}
