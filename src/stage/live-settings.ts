import { DEFAULT_SETTINGS, type Settings } from '../engine/settings.js'
import { engineSetup } from '../engine/setup.js'
import { UserError } from '../errors.js'
import { findName } from '../formats/suggest.js'
import type { Instrument } from '../instrument/instrument.js'
import { midiSettings } from '../midi/settings.js'
import { allowedNotes } from '../music/key.js'
import { NO_NOTES } from '../music/scale.js'
import { musicSettings } from '../music/settings.js'
import { voiceSettings } from '../voice/settings.js'
import { type Profile, octaveIn } from './calibration/profile.js'
import type { StageHost } from './host.js'
import type { SettingName } from './messages.js'
import type { Patch } from './patch-sender.js'
import { PresetLibrary, soundOf } from './presets.js'
import type { Programs } from './set-list.js'
import type { Preset } from './storage.js'

/** These belong to the room, the rig and the song. Set by hand, they outlast any preset that does not name them. */
const STANDING = new Set([
  'volumeDb',
  'mute',
  'bypass',
  ...[voiceSettings, midiSettings, musicSettings].flatMap(({ shape }) => Object.keys(shape)),
])

export interface SoundSetup {
  preset?: string
  /** They override the first preset. */
  flags?: Partial<Settings>
  /** With none, the presets are numbered in order of name. */
  programs?: Programs
  /** Fixes what soft and loud are, and replaces each instrument's own octave. */
  profile?: Profile
}

type SoundHost = Pick<StageHost, 'instruments' | 'storage'>

/** The sound as it is set now. Changes take effect in the order asked for, and one that fails changes nothing. */
export class LiveSettings {
  settings: Settings = DEFAULT_SETTINGS
  instrument!: Instrument
  /** The preset last loaded or saved. */
  preset: Preset | undefined
  readonly presets: PresetLibrary
  onChange: (() => void) | undefined
  onNotice: ((text: string) => void) | undefined
  private profile: Profile | undefined
  private heldNotes = NO_NOTES
  private standing: Partial<Settings> = {}
  private program: number | undefined
  /** Every instrument that has been played, so that going back to one needs no disk. */
  private readonly loaded = new Map<string, Instrument>()
  private queue: Promise<unknown> = Promise.resolve()

  /** A set list's presets and instruments are all loaded now, so that a mistake shows before the show. */
  static async open(host: SoundHost, { preset, flags = {}, programs, profile }: SoundSetup): Promise<LiveSettings> {
    const sound = new LiveSettings(host, programs)
    sound.profile = profile
    for (const name of programs?.values() ?? []) {
      await sound.instrumentNamed(sound.settingsOf(await sound.presets.load(name)).instrument)
    }
    const [firstProgram, firstName] = (preset === undefined && programs?.entries().next().value) || []
    const name = preset ?? firstName
    sound.preset = name === undefined ? undefined : await sound.readPreset(name)
    await sound.apply({ ...sound.settingsOf(sound.preset), ...flags })
    sound.keepStanding(flags)
    sound.program = firstProgram
    return sound
  }

  private constructor(
    private readonly host: SoundHost,
    private readonly setList: Programs | undefined,
  ) {
    this.presets = new PresetLibrary(host.storage)
  }

  get patch(): Patch {
    const settings = { ...this.settings, octave: this.settings.octave ?? this.octave }
    return { instrument: this.instrument, setup: engineSetup(settings, this.profile, this.heldNotes) }
  }

  /** The setting, or else the profile's octave for this instrument, or else the instrument's own. */
  get octave(): number {
    const { settings, profile, instrument } = this
    if (typeof settings.octave === 'number') return settings.octave
    return profile ? octaveIn(profile, settings.instrument, instrument) : instrument.drive.octave
  }

  /** Whether loading the preset again would change the sound. */
  get isPresetChanged(): boolean {
    if (!this.preset) return false
    const reloaded = Object.entries(soundOf(this.settingsOf(this.preset)))
    return reloaded.some(([name, value]) => value !== this.settings[name as SettingName])
  }

  get allowedNotes(): number {
    return this.heldNotes === NO_NOTES ? allowedNotes(this.settings) : this.heldNotes
  }

  instruments(): string[] {
    return [...new Set([...this.host.instruments.names(), ...this.loaded.keys()])]
  }

  setProfile(profile: Profile | undefined): void {
    this.profile = profile
    this.onChange?.()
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
      this.preset = await this.presets.save(name, this.settings)
    })
  }

  /** The sound stays as it is. */
  deletePreset(name: string): Promise<void> {
    return this.inTurn(async () => {
      const isListed = findName(name, [...(this.setList?.values() ?? [])]) !== undefined
      if (isListed && (await this.presets.origins()).get(name) === 'yours') {
        throw new UserError(`"${name}" is in the set list, so it is kept.`)
      }
      const builtIn = await this.presets.delete(name)
      if (this.preset?.name === name) this.preset = builtIn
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
        this.program === undefined ? name === this.preset?.name : number === this.program,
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
    return this.setList ?? new Map([...(await this.presets.origins()).keys()].map((name, index) => [index + 1, name]))
  }

  private async applyProgram(program: number, programs: Programs): Promise<void> {
    const name = programs.get(program)
    if (name === undefined) throw new UserError(`There is no preset for program ${program}.`)
    // First, so that the next step goes past a preset that does not load.
    this.program = program
    await this.applyPreset(name)
    this.onNotice?.(`Program ${program}: ${this.preset?.name}`)
  }

  private async applyPreset(nameOrPath: string): Promise<void> {
    const preset = await this.readPreset(nameOrPath)
    await this.apply(this.settingsOf(preset))
    this.preset = preset
  }

  private async readPreset(nameOrPath: string): Promise<Preset> {
    const preset = await this.presets.load(nameOrPath)
    const { instrument = DEFAULT_SETTINGS.instrument } = preset.settings
    return { ...preset, settings: { ...preset.settings, instrument: this.spelling(instrument) } }
  }

  private settingsOf(preset: Preset | undefined): Settings {
    return { ...DEFAULT_SETTINGS, ...this.standing, ...preset?.settings }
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
    return this.loaded.has(typed) ? typed : (findName(typed, this.host.instruments.names()) ?? typed)
  }

  private async instrumentNamed(typed: string): Promise<Instrument> {
    const name = this.spelling(typed)
    const instrument = this.loaded.get(name) ?? (await this.host.instruments.load(name))
    this.loaded.set(name, instrument)
    return instrument
  }
}
