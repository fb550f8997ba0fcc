import type { JSX } from 'preact'
import { DEFAULT_SETTINGS, type Settings } from '../../../engine/settings.js'
import {
  type Backing,
  type Fader,
  LONGEST_NAME,
  LOUDEST_LEVEL_DB,
  type Project,
  type ProjectTrack,
  SOFTEST_LEVEL_DB,
  withTrack,
} from '../../../formats/project-model.js'
import { itemsOf } from '../../../player/harmony.js'
import { HORN_MUTES } from '../../../synth/horn-mute.js'
import { capitalised, instrumentLabel, percent, signed } from '../../shared/format.js'
import { USUAL_HARMONIES, harmonyLabel } from '../../shared/harmony-names.js'
import { Field, FileButton, Menu, Slider } from '../../shared/inputs.js'
import { addFiles, setBacking } from '../importer.js'
import type { SessionProps } from '../session.js'
import { OctaveRemark } from './octave-remark.js'
import { Tool } from './tool.js'
import { Typed } from './typed.js'

const OCTAVES = [null, 'auto', 3, 2, 1, 0, -1, -2, -3] as const

const sectionLabel = (list: string | null): string => itemsOf(list).map(instrumentLabel).join(', ') || 'The same'

interface PartProps<Part> extends SessionProps {
  part: Part
  /** The project with this track, or the backing, changed. */
  changed: (project: Project, change: Partial<Part>) => Project
}

function Level({ session: { document }, part, changed }: PartProps<Fader>): JSX.Element {
  return (
    <Field label="Level">
      {(id) => (
        <Slider
          id={id}
          min={SOFTEST_LEVEL_DB}
          max={LOUDEST_LEVEL_DB}
          step={1}
          value={part.levelDb}
          text={`${signed(part.levelDb)} dB`}
          onChange={(levelDb) => document.preview((project) => changed(project, { levelDb }))}
          onCommit={() => document.keepPreview()}
        />
      )}
    </Field>
  )
}

function Mute({ session: { document }, part, changed }: PartProps<Fader> & { part: { name: string } }): JSX.Element {
  const toggle = (): void => document.change(changed(document.committed.value, { isMuted: !part.isMuted }))
  return <Tool name={`Mute ${part.name}`} icon="mute" class="mute" isOn={part.isMuted} onPress={toggle} />
}

function Sound(props: PartProps<ProjectTrack>): JSX.Element {
  const { session: { document, services, transport }, part, changed } = props
  const settings = { ...DEFAULT_SETTINGS, ...part.settings }
  const preview = (change: Partial<Settings>): void =>
    document.preview((project) => changed(project, { settings: { ...part.settings, ...change } }))
  const set = (change: Partial<Settings>): void => {
    preview(change)
    document.keepPreview()
    const note = document.chosen.value.at(0) ?? part.notes.at(0)
    if (note) transport.audition(note)
  }
  const menu = <Name extends keyof Settings>(
    label: string,
    name: Name,
    options: readonly Settings[Name][],
    labelOf: (value: Settings[Name]) => string,
  ): JSX.Element => (
    <Field label={label}>
      {(id) => (
        <Menu
          id={id}
          value={settings[name]}
          options={options}
          labelOf={labelOf}
          onChange={(value) => set({ [name]: value })}
        />
      )}
    </Field>
  )
  const slider = (label: string, name: 'inflection' | 'room' | 'morph', title?: string): JSX.Element => (
    <Field label={label}>
      {(id) => (
        <Slider id={id} min={0} max={1} step={0.05} title={title} value={settings[name]} text={percent(settings[name])}
          onChange={(value) => preview({ [name]: value })} onCommit={() => document.keepPreview()} />
      )}
    </Field>
  )
  const ownOctave = part.voice ? "Instrument's own" : 'As written'
  const octaveLabel = (octave: Settings['octave']): string =>
    octave === null ? ownOctave : octave === 'auto' ? 'Fit the range' : signed(octave)
  return (
    <>
      {menu('Instrument', 'instrument', services.instruments, instrumentLabel)}
      {menu('Octave', 'octave', OCTAVES, octaveLabel)}
      <OctaveRemark session={props.session} track={part} />
      {menu('Harmony', 'harmony', [null, ...USUAL_HARMONIES], (harmony) => (harmony ? harmonyLabel(harmony) : 'Off'))}
      {(settings.harmony ?? settings.section) &&
        menu('Section', 'section', [null, ...services.instruments], sectionLabel)}
      {slider('Inflection', 'inflection', "0% is the line as a player would play it, and 100% the voice's every turn")}
      <Level {...props} />
      <details>
        <summary>More of the sound</summary>
        {slider('Room', 'room')}
        {menu('Horn mute', 'hornMute', [null, ...HORN_MUTES], (mute) => capitalised(mute ?? 'open'))}
        {menu('Morph to', 'morphTo', [null, ...services.instruments], (name) => instrumentLabel(name ?? 'off'))}
        {settings.morphTo && slider('Morph', 'morph')}
      </details>
    </>
  )
}

function TrackRow({ session, index }: SessionProps & { index: number }): JSX.Element {
  const { document } = session
  const part = document.project.value.tracks[index]
  const props = {
    session,
    part,
    changed: (project: Project, change: Partial<ProjectTrack>) => withTrack(project, index, change),
  }
  const isChosen = index === document.trackIndex.value
  const remove = (): void => {
    const project = document.committed.value
    document.change({ ...project, tracks: project.tracks.toSpliced(index, 1) })
  }
  return (
    <li class={isChosen ? 'chosen' : undefined}>
      <div class="heading">
        <button type="button" class="pick" aria-current={isChosen} onClick={() => document.choose([], index)}>
          <b class="one-line">{part.name}</b>
          <span class="one-line">
            {part.isDrums ? 'Drums' : instrumentLabel(part.settings.instrument ?? DEFAULT_SETTINGS.instrument)}
          </span>
        </button>
        <Mute {...props} />
      </div>
      {isChosen && (
        <>
          <Field label="Name">
            {(id) => (
              <>
                <Typed
                  id={id}
                  value={part.name}
                  maxLength={LONGEST_NAME}
                  onCommit={(name) => document.changeTrack({ name })}
                />
                <Tool name="Remove the track" icon="remove" onPress={remove} />
              </>
            )}
          </Field>
          {part.isDrums ? <Level {...props} /> : <Sound {...props} />}
        </>
      )}
    </li>
  )
}

function BackingRow({ session, part }: SessionProps & { part: Backing }): JSX.Element {
  const { document } = session
  const props = {
    session,
    part,
    changed: (project: Project, change: Partial<Fader>) => ({ ...project, backing: { ...part, ...change } }),
  }
  return (
    <li role="listitem" aria-label="Backing">
      <div class="heading">
        <p class="pick">
          <b class="one-line">{part.name}</b>
          <span>Backing</span>
        </p>
        <Tool
          name="Remove the backing"
          icon="remove"
          onPress={() => document.change({ ...document.committed.value, backing: undefined })}
        />
        <Mute {...props} />
      </div>
      <Level {...props} />
    </li>
  )
}

export function Tracks({ session }: SessionProps): JSX.Element {
  const { document } = session
  const { tracks, backing } = document.project.value
  return (
    <section class="panel tracks" aria-labelledby="tracks-title">
      <h2 id="tracks-title">Tracks</h2>
      <ul>
        {tracks.map((_, index) => (
          <TrackRow session={session} index={index} />
        ))}
        {backing && <BackingRow session={session} part={backing} />}
      </ul>
      <div class="adders">
        <FileButton multiple onFiles={(files) => void addFiles(session, { files })}>
          Add file
        </FileButton>
        <FileButton onFiles={([file]) => session.attempt(() => setBacking(session, file))}>Backing</FileButton>
        <Tool name="Blank track" onPress={() => session.attempt(() => session.addBlankTrack())}>
          Blank
        </Tool>
        <Tool name="Drums track" onPress={() => session.attempt(() => session.addBlankTrack(true))}>
          Drums
        </Tool>
      </div>
    </section>
  )
}
