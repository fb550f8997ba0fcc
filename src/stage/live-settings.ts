import { kitSettings } from '../drums/settings.js'
import { type Lineup, loadLineup } from '../engine/lineup.js'
import { DEFAULT_SETTINGS, type Settings } from '../engine/settings.js'
import { type EngineSetup, engineSetup } from '../engine/setup.js'
import { UserError } from '../errors.js'
import { findName } from '../formats/suggest.js'
import type { Instrument } from '../instrument/instrument.js'
import { midiSettings } from '../midi/settings.js'
import type { Change } from '../music/changes.js'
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
import { takingTurns } from './turns.js'

/** These belong to the room, the rig and the song. Set by hand, they outlast any preset that does not name them. */
const STANDING = new Set([
  'volumeDb',
  'mute',
  'bypass',
  ...[voiceSettings, midiSettings, musicSettings, kitSettings].flatMap(({ shape }) => Object.keys(shape)),
])

export interface SoundSetup {
  preset?: string
  /** They override the first preset. */
  flags?: Partial<Settings>
  /** With none, the presets are numbered in order of name. */
  programs?: Programs
  /** Fixes what soft and loud are, and replaces each instrument's own octave. */
  profile?: Profile
  /** Keys on the MIDI input play the instrument, in place of the voice. */
  playsKeys?: boolean
}

const EVERY_NOTE = 0xfff

type SoundHost = Pick<StageHost, 'instruments' | 'storage'>

/** The sound as it is set now. Changes take effect in the order asked for, and one that fails changes nothing. */
export class LiveSettings {
  settings: Settings = DEFAULT_SETTINGS
  lineup!: Lineup<Instrument>
  profile: Profile | undefined
  playsKeys = false
  /** Mutes everything, and leaves the settings as they are. */
  isHushed = false
  /** The octave to which Auto has fitted the voice. */
  fittedOctave = 0
  /** The chart's present chord. */
  chartChange: Change | undefined
  /** The preset last loaded or saved. */
  preset: Preset | undefined
  readonly presets: PresetLibrary
  onChange: (() => void) | undefined
  onNotice: ((text: string) => void) | undefined
  private heldNotes = NO_NOTES
  private standing: Partial<Settings> = {}
  private program: number | undefined
  /** Every instrument that has been played, so that going back to one needs no disk. */
  private readonly loaded = new Map<string, Instrument>()
  private readonly inTurn = takingTurns()

  /** A set list's presets and instruments are all loaded now, so that a mistake shows before the show. */
  static async open(host: SoundHost, setup: SoundSetup): Promise<LiveSettings> {
    const { preset, flags = {}, programs } = setup
    const sound = new LiveSettings(host, programs)
    sound.profile = setup.profile
    sound.playsKeys = setup.playsKeys ?? false
    for (const name of programs?.values() ?? []) {
      await sound.lineupFor(sound.settingsOf(await sound.presets.load(name)))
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

  get instrument(): Instrument {
    return this.lineup.lead
  }

  get patch(): Patch {
    const mute = this.settings.mute || this.isHushed
    const settings = { ...this.settings, mute, octave: this.settings.octave ?? this.octave }
    const chordNotes = this.heldNotes === NO_NOTES ? this.chartChange?.chordNotes : undefined
    const options = { playsNotes: this.playsKeys, chordNotes }
    return { lineup: this.lineup, setup: engineSetup(settings, this.profile, this.overrulingNotes, options) }
  }

  /** The octave in force. */
  get octave(): number {
    const { octave, instrument } = this.settings
    if (octave === 'auto' && !this.playsKeys) return this.fittedOctave
    return typeof octave === 'number' ? octave : this.ownOctave(instrument, this.instrument)
  }

  /** Whether loading the preset again would change the sound. */
  get isPresetChanged(): boolean {
    if (!this.preset) return false
    const reloaded = Object.entries(soundOf(this.settingsOf(this.preset)))
    return reloaded.some(([name, value]) => value !== this.settings[name as SettingName])
  }

  get allowedNotes(): number {
    return this.overrulingNotes || allowedNotes(this.settings)
  }

  /** The notes that a loop is snapped to, so that it sounds as it did live. */
  get snappedNotes(): number {
    const { frets, snapStrength } = this.settings
    return this.playsKeys || snapStrength === 0 ? NO_NOTES : this.allowedNotes || (frets ? EVERY_NOTE : NO_NOTES)
  }

  /** The present sound, as a layer of the looper keeps it. */
  get layerSound(): { settings: Settings; lineup: Lineup<Instrument> } {
    const fixed = { octave: this.octave, transposeSemitones: 0, mute: false, bypass: false }
    return { settings: { ...this.settings, ...fixed }, lineup: this.lineup }
  }

  /** A layer's harmony follows the chart, but not the keys that are held for the live voice. */
  layerSetup(settings: Settings): EngineSetup {
    const { allowedNotes, chordNotes } = this.chartChange ?? {}
    const { transposeSemitones } = settings
    return engineSetup(settings, undefined, allowedNotes, { playsNotes: true, chordNotes, transposeSemitones })
  }

  /** Loads the instruments that these settings name. Throws if one does not load. */
  lineupFor(settings: Settings): Promise<Lineup<Instrument>> {
    return loadLineup(settings, (name) => this.instrumentNamed(name))
  }

  /** The profile's octave for an instrument, or else the instrument's own. Keys sound at their own pitch. */
  ownOctave(name: string, instrument: Instrument): number {
    return this.playsKeys ? 0 : this.profile ? octaveIn(this.profile, name, instrument) : instrument.drive.octave
  }

  instruments(): string[] {
    return [...new Set([...this.host.instruments.names(), ...this.loaded.keys()])]
  }

  /** Sets what no preset holds. */
  set(circumstances: Partial<Pick<LiveSettings, 'profile' | 'playsKeys' | 'chartChange' | 'isHushed'>>): void {
    Object.assign(this, circumstances)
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

  /** Held keys overrule the chart, which overrules the settings. */
  private get overrulingNotes(): number {
    return this.heldNotes || (this.chartChange?.allowedNotes ?? NO_NOTES)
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
    this.lineup = await this.lineupFor(settings)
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
