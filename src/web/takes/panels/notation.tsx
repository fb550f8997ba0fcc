import type { OpenSheetMusicDisplay } from 'opensheetmusicdisplay'
import type { JSX } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { messageOf } from '../../../errors.js'
import type { WrittenPitch } from '../../../formats/musicxml/staff.js'
import { type Project, heardTracks } from '../../../formats/project-model.js'
import { heardScore } from '../../../formats/project-score.js'
import { Menu } from '../../shared/inputs.js'
import type { SessionProps } from '../session.js'
import { Tool } from './tool.js'

/** Engraving holds the page for as long as it takes, so a sheet has only about this many bars over all its staves. */
const BARS_A_SHEET = 32
const FEWEST_BARS = 4
/** A narrower sheet, in pixels, is engraved smaller. */
const FULL_SIZE_WIDTH = 600

const READERS: Record<WrittenPitch, string> = {
  'concert': 'Concert pitch',
  'bb': 'Trumpet in B♭',
  'bb-tenor': 'Tenor sax',
  'eb': 'Alto sax',
  'eb-baritone': 'Baritone sax',
  'f': 'Horn in F',
}

/** A staff's name is written to its left, and a long one would leave no room for the music. */
function withShortNames(project: Project): Project {
  const short = (name: string): string => name.replace(/^(.{14}).{2,}$/su, '$1…')
  return { ...project, tracks: project.tracks.map((track) => ({ ...track, name: short(track.name) })) }
}

async function engraverIn(paper: HTMLElement): Promise<OpenSheetMusicDisplay> {
  const library = await import('opensheetmusicdisplay')
  // The package is CommonJS, so a bundle has its names under `default`.
  const { OpenSheetMusicDisplay } = (library as unknown as { default: typeof library }).default
  return new OpenSheetMusicDisplay(paper, {
    autoResize: false,
    drawTitle: false,
    drawSubtitle: false,
    drawComposer: false,
    // Otherwise a part with few drums gets a staff of one line, unlike the file that is exported.
    percussionOneLineCutoff: 0,
  })
}

export function WrittenPitchMenu({ session: { writtenPitch }, id }: SessionProps & { id?: string }): JSX.Element {
  return (
    <Menu
      id={id}
      aria-label="Written for"
      value={writtenPitch.value}
      options={Object.keys(READERS) as WrittenPitch[]}
      labelOf={(pitch) => READERS[pitch]}
      onChange={(pitch) => (writtenPitch.value = pitch)}
    />
  )
}

/** The MusicXML export, engraved a sheet at a time. */
export function Notation({ session }: SessionProps): JSX.Element {
  const [project, writtenPitch] = [session.document.committed.value, session.writtenPitch.value]
  const hasNotes = heardTracks(project).length > 0
  const paper = useRef<HTMLDivElement>(null)
  const engraver = useRef<Promise<OpenSheetMusicDisplay>>(null)
  const [loaded, setLoaded] = useState<{ display: OpenSheetMusicDisplay } | { failure: string }>()
  const [[sheet, setSheet], [width, setWidth]] = [useState(0), useState(0)]

  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.round(contentRect.width)))
    observer.observe(paper.current as HTMLElement)
    return () => observer.disconnect()
  }, [])

  useEffect(() => {
    let isWanted = hasNotes
    const load = async (): Promise<void> => {
      engraver.current ??= engraverIn(paper.current as HTMLElement)
      const heard = await heardScore(withShortNames(project), (name) => session.services.loadInstrument(name))
      const [display, file] = await Promise.all([
        engraver.current,
        session.chores.worker.call('exportMusicXml', heard, writtenPitch),
      ])
      const xml = new DOMParser().parseFromString(await file.text(), 'application/xml')
      if (isWanted) await display.load(xml)
      if (isWanted) setLoaded({ display })
    }
    if (isWanted)
      load().catch((error) => setLoaded({ failure: `The notation could not be drawn: ${messageOf(error)}` }))
    return () => void (isWanted = false)
  }, [project, writtenPitch])

  const display = loaded && 'display' in loaded && hasNotes ? loaded.display : undefined
  const staffCount = display?.Sheet.Instruments.length ?? 1
  const barCount = display?.Sheet.SourceMeasures.length ?? 0
  const barsASheet = Math.max(FEWEST_BARS, Math.floor(BARS_A_SHEET / staffCount))
  const sheetCount = Math.ceil(barCount / barsASheet)
  const shown = Math.max(0, Math.min(sheet, sheetCount - 1))
  useEffect(() => {
    if (!display || width === 0) return
    display.setOptions({ drawPartNames: staffCount > 1 })
    Object.assign(display.EngravingRules, {
      MinMeasureToDrawIndex: shown * barsASheet,
      MaxMeasureToDrawIndex: (shown + 1) * barsASheet - 1,
    })
    display.Zoom = width < FULL_SIZE_WIDTH ? 0.65 : 0.95
    display.render()
  }, [loaded, shown, width])

  const remark = !hasNotes ? 'No notes to show.' : loaded && 'failure' in loaded ? loaded.failure : 'Engraving…'
  return (
    <div class="notation">
      <div class="paper" role="img" aria-label={`${project.name} as notation`} tabIndex={0}>
        <div ref={paper} style={{ visibility: display ? 'visible' : 'hidden' }} />
      </div>
      <div class="choice">
        <div class="joined">
          <Tool name="Previous sheet" icon="previous" isIdle={shown === 0} onPress={() => setSheet(shown - 1)} />
          <Tool name="Next sheet" icon="next" isIdle={shown >= sheetCount - 1} onPress={() => setSheet(shown + 1)} />
        </div>
        <p role="status">{display ? `Sheet ${shown + 1} of ${sheetCount}` : remark}</p>
        <WrittenPitchMenu session={session} />
      </div>
    </div>
  )
}
