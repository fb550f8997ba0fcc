import { computed, signal } from '@preact/signals'
import { mix, share } from '../../dsp/math.js'
import { DEFAULT_SETTINGS, type Settings } from '../../engine/settings.js'
import { instrumentForProgram } from '../../formats/midi/programs.js'
import type { WrittenPitch } from '../../formats/musicxml/staff.js'
import { type ProjectTrack, checkLimits, projectTrack } from '../../formats/project-model.js'
import { midiSettings } from '../../midi/settings.js'
import type { Retime } from '../../score/edit.js'
import { Grid } from '../../score/grid.js'
import { STRAIGHT_PERCENT, type Track } from '../../score/score.js'
import { GRID_BEATS, takeSettings } from '../../score/settings.js'
import { remembered } from '../app/remembered.js'
import type { Services } from '../app/services.js'
import { notifyFailure } from '../shared/toasts.js'
import { ProjectDocument } from './document.js'
import { RollView } from './roll/view.js'
import { TrackRecorder } from './sound/recorder.js'
import { TapeTransport } from './sound/transport.js'
import { Autosave } from './store/autosave.js'
import { distinctName, unusedName } from './wording.js'
import { Chores } from './work/chores.js'

export type GridName = keyof typeof GRID_BEATS

export interface SessionProps {
  session: Session
}

/** What a new track takes from the Play screen. The rest is about the stage, or needs the voice itself. */
const SOUND_SETTINGS = ['instrument', 'inflection', 'harmony', 'section', 'hornMute', 'room'] as const
/** Notes can morph toward another instrument, though not toward the voice. */
const MORPH_SETTINGS = ['morphTo', 'morph'] as const
/** A sung track takes these too, which were set for this singer and this microphone. */
const SINGER_SETTINGS = ['octave', 'tuningHz', 'gateDb', 'sensitivity', 'kitMode'] as const

/** A time as a line of the grid and a fraction of the way to the next. */
function linesAt(grid: Grid, seconds: number): number {
  const line = grid.lineBefore(seconds)
  return line + share(seconds, grid.secondsOf(line), grid.secondsOf(line + 1))
}

/** All of the Takes screen's state. The components show it, and call it. */
export class Session {
  readonly document = new ProjectDocument()
  readonly autosave = new Autosave(this.document)
  readonly chores = new Chores()
  readonly transport: TapeTransport
  readonly recorder: TrackRecorder
  readonly view = new RollView(
    () => Math.max(this.document.project.value.seconds, this.reachedSeconds.value),
    computed(() => this.document.track.value?.isDrums === true),
  )

  /** What drags and steps snap to, or null for nothing. */
  readonly gridName = remembered('grid', takeSettings.shape.grid, '1/8')
  readonly grid = computed(() => {
    const [{ tempo, swingPercent }, name] = [this.document.project.value, this.gridName.value ?? '1/4']
    // Swing is in the eighths or finer, and triplets have their own.
    const swings = !name.endsWith('t') && name !== '1/4'
    return new Grid(tempo, GRID_BEATS[name], swings ? swingPercent : STRAIGHT_PERCENT)
  })
  readonly midiProfile = remembered('exported profile', midiSettings.shape.midiProfile, DEFAULT_SETTINGS.midiProfile)
  readonly writtenPitch = signal<WrittenPitch>('concert')
  /** Whether a kit had been taught when the screen was last shown. */
  readonly hasKit = signal(false)
  /** A finger has no Shift key, so this stands for it. */
  readonly selectsSeveral = signal(false)
  /** The corners of a selection being dragged out. */
  readonly lasso = signal<{ seconds: number; key: number }[] | undefined>(undefined)
  /** The playhead in whole seconds, as a take makes the roll longer. */
  private readonly reachedSeconds = computed(() => Math.ceil(this.transport.seconds.value))

  constructor(readonly services: Services) {
    const { document, view, autosave } = this
    const transport = (this.transport = new TapeTransport(services, document))
    this.recorder = new TrackRecorder(services, transport, document, autosave)
    const shownTrack = computed(() => `${autosave.id.value} ${document.trackIndex.value} ${!document.track.value}`)
    shownTrack.subscribe(() => queueMicrotask(() => view.frameKeys(document.selection.peek().notes)))
    transport.seconds.subscribe((seconds) => view.follow(Math.max(0, seconds)))
    transport.state.subscribe((state) => state !== 'stopped' && view.reveal(transport.cursorSeconds))
  }

  /** Runs what the user asked for, and says why if it fails. */
  attempt(action: () => unknown): void {
    void (async () => await action())().catch(notifyFailure)
  }

  snapped(seconds: number, isFree: boolean): number {
    const grid = this.grid.value
    return Math.max(0, isFree || this.gridName.value === null ? seconds : grid.secondsOf(grid.nearestLine(seconds)))
  }

  /** The move that takes one time to another. On a grid all else goes as many lines, which keeps a phrase's swing. */
  retiming(fromSeconds: number, toSeconds: number, isFree: boolean): Retime {
    if (isFree || this.gridName.value === null || fromSeconds === toSeconds) {
      return (seconds) => seconds + (toSeconds - fromSeconds)
    }
    const grid = this.grid.value
    const lines = linesAt(grid, toSeconds) - linesAt(grid, fromSeconds)
    return (seconds) => {
      const place = linesAt(grid, seconds) + lines
      return mix(grid.secondsOf(Math.floor(place)), grid.secondsOf(Math.floor(place) + 1), place - Math.floor(place))
    }
  }

  usualSettings(isSung: boolean): Partial<Settings> {
    const settings = this.services.settings.peek()
    const names = [...SOUND_SETTINGS, ...(settings.morphTo ? MORPH_SETTINGS : []), ...(isSung ? SINGER_SETTINGS : [])]
    const changed = names.filter((name) => name === 'instrument' || settings[name] !== DEFAULT_SETTINGS[name])
    return Object.fromEntries(changed.map((name) => [name, settings[name]]))
  }

  addBlankTrack(isDrums = false): void {
    const name = unusedName(this.document.committed.peek(), isDrums ? 'Drums' : 'Track')
    this.addTracks([this.writtenTrack({ name, notes: [], isDrums })])
  }

  /** Notes that nobody sang, with the instrument that their program calls for, or else the Play screen's sound. */
  writtenTrack(track: Track): ProjectTrack {
    if (track.isDrums) return projectTrack(track, {})
    const { instruments, settings } = this.services
    const choices = [settings.peek().instrument, ...instruments]
    const instrument = track.program && instrumentForProgram(track.program, choices)
    return projectTrack(track, instrument ? { instrument } : this.usualSettings(false))
  }

  /** Adds tracks as one step, under names that tell them apart, and shows the first of them. */
  addTracks(tracks: readonly ProjectTrack[], project = this.document.committed.peek(), name = 'That'): void {
    const grown = { ...project, tracks: [...project.tracks, ...tracks] }
    checkLimits(grown, name)
    for (let index = project.tracks.length; index < grown.tracks.length; index++) {
      const track = grown.tracks[index]
      grown.tracks[index] = { ...track, name: distinctName(track.name, grown.tracks.slice(0, index)) }
    }
    this.document.change(grown, project.tracks.length)
  }
}
