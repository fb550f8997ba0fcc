import { DEFAULT_SETTINGS, type Settings } from '../../engine/settings.js'
import { engineSetup } from '../../engine/setup.js'
import { UserError } from '../../errors.js'
import type { Instrument } from '../../instrument/instrument.js'
import { findInstrument, listInstruments, loadInstrument } from '../database/load.js'
import { listPresets, loadPreset, savePreset } from '../files/presets.js'
import { midiSettings } from '../../midi/settings.js'
import { NO_NOTES, allowedNotes } from '../../music/scale.js'
import { musicSettings } from '../../music/settings.js'
import { voiceSettings } from '../../voice/settings.js'
import type { Programme } from './audio-host.js'
import { type Profile, octaveIn } from './calibration/profiles.js'
import type { Programs } from './controls/set-list.js'

/** These belong to the room, the rig and the song. Set by hand, they outlast any preset that does not name them. */
const STANDING = new Set([
  'volumeDb',
  'mute',
  'bypass',
  ...[voiceSettings, midiSettings, musicSettings].flatMap(({ shape }) => Object.keys(shape)),
])

export interface DeskSetup {
  preset?: string
  /** They override the first preset. */
  flags: Partial<Settings>
  /** With none, the presets are numbered in order of name. */
  programs?: Programs
  /** Fixes what soft and loud are, and replaces each instrument's own octave. */
  profile?: Profile
}

/** The sound as it is set now. Changes take effect in the order asked for, and one that fails changes nothing. */
export class Desk {
  settings: Settings = DEFAULT_SETTINGS
  instrument!: Instrument
  /** The preset last loaded or saved. */
  preset: string | null = null
  onChange: (() => void) | undefined
  onNotice: ((text: string) => void) | undefined
  private heldNotes = NO_NOTES
  private standing: Partial<Settings> = {}
  private program: number | undefined
  /** Every instrument that has been played, so that going back to one needs no disk. */
  private readonly loaded = new Map<string, Instrument>()
  private queue: Promise<unknown> = Promise.resolve()

  /** A set list's presets and instruments are all loaded now, so that a mistake shows before the show. */
  static async open(setup: DeskSetup): Promise<Desk> {
    const desk = new Desk(setup)
    for (const name of setup.programs?.values() ?? []) {
      await desk.instrumentNamed((await loadPreset(name)).settings.instrument ?? DEFAULT_SETTINGS.instrument)
    }
    const [firstProgram, firstName] = (setup.preset === undefined && setup.programs?.entries().next().value) || []
    const name = setup.preset ?? firstName
    const preset = name === undefined ? undefined : await loadPreset(name)
    await desk.apply({ ...DEFAULT_SETTINGS, ...preset?.settings, ...setup.flags })
    desk.keepStanding(setup.flags)
    desk.preset = preset?.name ?? null
    desk.program = firstProgram
    return desk
  }

  private constructor(private readonly setup: DeskSetup) {}

  get programme(): Programme {
    return { instrument: this.instrument, setup: engineSetup(this.settings, this.setup.profile, this.heldNotes) }
  }

  get octave(): number {
    return this.settings.octave ?? this.instrument.drive.octave
  }

  get allowedNotes(): number {
    return this.heldNotes === NO_NOTES ? allowedNotes(this.settings) : this.heldNotes
  }

  instruments(): string[] {
    return [...new Set([...listInstruments().map(({ name }) => name), ...this.loaded.keys()])]
  }

  async presets(): Promise<string[]> {
    return (await listPresets()).map(({ name }) => name)
  }

  /**
   * @param change Settings that the schema would pass, or a way to make them from those in force when their turn comes.
   */
  change(change: Partial<Settings> | ((settings: Settings) => Partial<Settings>)): Promise<void> {
    return this.inTurn(async () => {
      const changed = typeof change === 'function' ? change(this.settings) : change
      await this.apply({ ...this.settings, ...changed })
      this.keepStanding(changed)
    })
  }

  hold(notes: number): void {
    if (notes === this.heldNotes) return
    this.heldNotes = notes
    this.onChange?.()
  }

  loadPreset(nameOrPath: string): Promise<void> {
    return this.inTurn(async () => {
      await this.applyPreset(nameOrPath)
      this.program = undefined
    })
  }

  savePreset(name: string): Promise<void> {
    return this.inTurn(async () => {
      await savePreset(name, this.settings)
      this.preset = name
    })
  }

  loadProgram(program: number): Promise<void> {
    return this.inTurn(async () => this.applyProgram(program, await this.programs()))
  }

  /** Goes on or back through the set list, and round at its ends. */
  stepProgram(step: 1 | -1): Promise<void> {
    return this.inTurn(async () => {
      const programs = await this.programs()
      const place = [...programs].findIndex(([number, name]) =>
        this.program === undefined ? name === this.preset : number === this.program,
      )
      const next = place < 0 ? Math.min(0, step) : (place + step) % programs.size
      await this.applyProgram([...programs.keys()].at(next) ?? 1, programs)
    })
  }

  private inTurn(task: () => Promise<void>): Promise<void> {
    const done = this.queue.then(task)
    this.queue = done.catch(() => {})
    return done
  }

  private async programs(): Promise<Programs> {
    return this.setup.programs ?? new Map((await this.presets()).map((name, index) => [index + 1, name]))
  }

  private async applyProgram(program: number, programs: Programs): Promise<void> {
    const name = programs.get(program)
    if (name === undefined) throw new UserError(`There is no preset for program ${program}.`)
    // First, so that the next step goes past a preset that does not load.
    this.program = program
    await this.applyPreset(name)
    this.onNotice?.(`Program ${program}: ${this.preset}`)
  }

  private async applyPreset(nameOrPath: string): Promise<void> {
    const { name, settings } = await loadPreset(nameOrPath)
    await this.apply({ ...DEFAULT_SETTINGS, ...this.standing, ...settings })
    this.preset = name
  }

  private keepStanding(changed: Partial<Settings>): void {
    this.standing = {
      ...this.standing,
      ...Object.fromEntries(Object.entries(changed).filter(([name]) => STANDING.has(name))),
    }
  }

  private async apply(settings: Settings): Promise<void> {
    this.instrument = await this.instrumentNamed(settings.instrument)
    this.settings = { ...settings, instrument: this.spelling(settings.instrument) }
    this.onChange?.()
  }

  /** An instrument's name as it is listed, however it was typed. */
  private spelling(typed: string): string {
    return this.loaded.has(typed) ? typed : (findInstrument(typed)?.name ?? typed)
  }

  private async instrumentNamed(typed: string): Promise<Instrument> {
    const name = this.spelling(typed)
    const known = this.loaded.get(name)
    if (known) return known
    const instrument = await loadInstrument(name)
    if (this.setup.profile) instrument.drive.octave = octaveIn(this.setup.profile, name, instrument)
    this.loaded.set(name, instrument)
    return instrument
  }
}
