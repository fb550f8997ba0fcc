import type { Settings } from '../engine/settings.js'
import { UserError, messageOf } from '../errors.js'
import { BLOCK, type Report, eachRecord } from './audio/records.js'
import { automaticValues } from './automatic.js'
import type { Profile } from './calibration/profile.js'
import type { RunningAudio, StageHost } from './host.js'
import { Listeners } from './listeners.js'
import { LiveSettings, type SoundSetup } from './live-settings.js'
import type { PresetOrigin, Reading, SettingName, StageState } from './messages.js'
import { Monitor } from './monitor.js'
import { OctaveAdviser } from './octave-adviser.js'
import { PatchSender } from './patch-sender.js'
import { Recorder } from './recorder/recorder.js'
import { ControllerMap } from './remote/controller-map.js'
import { Controller } from './remote/controller.js'
import type { Remote } from './remote/remote.js'
import { SilenceWatch } from './silence.js'

export type { Reading, StageState }

/**
 * A live performance, on either host: the sound's settings, the meters and the recorder, behind one face for the keys,
 * the pedals and the page. An action that fails throws a UserError, and leaves the sound as it was.
 */
export class Stage implements Remote {
  readonly monitor = new Monitor((reading, seconds) => this.read(reading, seconds))
  /** The devices in use, or last used. */
  audio: RunningAudio | undefined
  /** The most that the sound system has reported; 0 when it does not say. */
  outputDelaySeconds = 0
  /** From the output back to the input, if it has been measured. */
  roundTripSeconds: number | undefined
  private isRunning = false
  private isLost = false
  private patches: PatchSender | undefined
  private controller: Controller | undefined
  private readonly recorder: Recorder
  private resumesRecording = false
  private readonly adviser = new OctaveAdviser()
  private readonly silence = new SilenceWatch((input) => this.missInput(input))
  private readonly readings = new Listeners<[Readonly<Reading>]>()
  private readonly notices = new Listeners<[text: string, terminalText: string]>()
  private readonly fileEnds = new Listeners<[error: unknown]>()

  /** Loads the first sound. There is no audio until `start`. */
  static async open(host: StageHost, setup: SoundSetup = {}): Promise<Stage> {
    return new Stage(host, await LiveSettings.open(host, setup))
  }

  private constructor(
    private readonly host: StageHost,
    readonly sound: LiveSettings,
  ) {
    this.recorder = new Recorder(host.takes, () => sound.settings, (text) => this.notify(text))
    sound.onChange = () => this.patches?.send(sound.patch)
    sound.onNotice = (text) => this.notify(text)
  }

  get isRecording(): boolean {
    return this.recorder.currentTake !== null || this.resumesRecording
  }

  /** Resolves before any audio has been reported, so a recording that is started then has all of it. */
  start(): Promise<void> {
    return this.host.audio.start({
      onOpened: () => this.brief(),
      onStarted: (audio) => this.begin(audio),
      onReport: (report) => this.digest(report),
      onStalled: () => this.endNotes(),
      onLost: (reason) => this.interrupt(reason),
      onFileEnded: (error) => this.fileEnds.tell(error),
    })
  }

  /** Ends the sound, the notes and the take, until the next `start`. `finished` waits for the transcription. */
  async stop(): Promise<void> {
    this.isRunning = this.isLost = this.resumesRecording = false
    this.patches = undefined
    await this.host.audio.stop()
    this.recorder.stop()
  }

  finished(): Promise<void> {
    return this.recorder.finished()
  }

  /** Gives the sink for the messages of a MIDI input. */
  async connectController(): Promise<Controller> {
    const { storage } = this.host
    const map = new ControllerMap(await storage.readControllers(), (numbers) => storage.writeControllers(numbers))
    return (this.controller ??= new Controller(this, map))
  }

  /** Called some ten times a second while a page is open, so it does no I/O. */
  state(): StageState {
    const { sound, monitor, controller, recorder, isRunning } = this
    const { settings, octave } = sound
    const template = isRunning ? sound.instrument.templates[monitor.template] : undefined
    return {
      settings,
      instrument: settings.instrument,
      octave,
      preset: sound.preset?.name ?? null,
      presetChanged: sound.isPresetChanged,
      automatic: automaticValues(settings, sound.patch, { octave, gateDb: monitor.reading.gateDb }),
      silence: this.silence.explain({ settings, isRunning, hasOutput: this.audio?.outputName !== null }),
      allowedNotes: sound.allowedNotes,
      template: template
        ? { source: template.source, pitchHz: template.pitchHz, dynamics: template.dynamics, attack: template.attack }
        : null,
      running: isRunning,
      delayMs: 1000 * ((this.audio?.engineDelaySeconds ?? 0) + (this.roundTripSeconds ?? this.outputDelaySeconds)),
      load: monitor.load,
      dropouts: monitor.dropouts,
      recording: recorder.currentTake,
      lastTake: recorder.lastTake,
      controllers: controller ? { learning: controller.learning, mapped: controller.map.numbers } : null,
    }
  }

  /** Gives 50 to 100 readings a second, in any batches. The listener copies what it keeps. Returns a way to stop. */
  onReading(listener: (reading: Readonly<Reading>) => void): () => void {
    return this.readings.add(listener)
  }

  /** Tells of a device lost or back, a full disk. Only the terminal's wording may speak of flags and commands. */
  onNotice(listener: (text: string, terminalText: string) => void): () => void {
    return this.notices.add(listener)
  }

  /** Tells when a recording that stood in for the microphone has ended, with the error if it could not be read. */
  onFileEnded(listener: (error: unknown) => void): () => void {
    return this.fileEnds.add(listener)
  }

  instruments(): string[] {
    return this.sound.instruments()
  }

  /** In order of name. */
  presets(): Promise<Map<string, PresetOrigin>> {
    return this.sound.presets.origins()
  }

  /** Takes settings that the schema has already passed. Mute and bypass are among them. */
  change(settings: Partial<Settings>): Promise<void> {
    return this.sound.change(settings)
  }

  setInstrument(name: string): Promise<void> {
    return this.sound.change({ instrument: name })
  }

  loadPreset(name: string): Promise<void> {
    return this.sound.loadPreset(name)
  }

  savePreset(name: string): Promise<void> {
    return this.sound.savePreset(name)
  }

  deletePreset(name: string): Promise<void> {
    return this.sound.deletePreset(name)
  }

  setProfile(profile: Profile | undefined): void {
    this.sound.setProfile(profile)
  }

  setRecording(on: boolean): void {
    this.resumesRecording = on && !this.isRunning
    if (!on) this.recorder.stop()
    else if (this.audio && this.isRunning) this.recorder.start(this.audio)
  }

  panic(): void {
    this.endNotes()
    this.silence.panic()
    this.controller?.releaseAll()
  }

  /** Gives the next controller that moves to this setting; null stops waiting. */
  learn(setting: SettingName | null): void {
    if (!this.controller) throw new UserError('There is no MIDI input, so there is no controller to learn from.')
    this.controller.learn(setting)
  }

  notify(text: string, terminalText = text): void {
    this.notices.tell(text, terminalText)
  }

  attempt(action: () => Promise<void> | void): void {
    const run = async (): Promise<void> => action()
    run().catch((error: unknown) => this.notify(messageOf(error)))
  }

  /** Ends notes at both ends, since either the engine or the receiver may be the one that is stuck. */
  private endNotes(): void {
    if (this.isRunning) this.host.audio.send({ kind: 'panic' })
    this.host.midiOut?.silence()
  }

  /** Tells a fresh audio thread all that it is to play. */
  private brief(): void {
    this.patches = new PatchSender(this.host.audio)
    this.patches.send(this.sound.patch)
  }

  private begin(audio: RunningAudio): void {
    if (this.isLost) this.notify('The audio is back.')
    this.isLost = false
    this.audio = audio
    this.isRunning = true
    this.outputDelaySeconds = 0
    this.monitor.begin(audio)
    this.silence.reset()
    if (this.resumesRecording) this.attempt(() => this.setRecording(true))
  }

  private interrupt(reason: string): void {
    this.isRunning = false
    this.isLost = true
    this.patches = undefined
    this.notify(`Lost the audio. ${reason} Notes are ended, and play goes on by itself when it is back.`)
    this.resumesRecording = this.isRecording
    this.recorder.stop()
  }

  private missInput(input: 'muted' | 'quiet'): void {
    if (input === 'quiet') return this.host.audio.checkInput?.()
    const causes = 'it is muted or not connected, or this program may not use it'
    const text = `Nothing comes from the input "${this.audio?.inputName}": ${causes}.`
    this.notify(text, `${text} See "scatsynth devices".`)
  }

  private digest(report: Report): void {
    this.outputDelaySeconds = Math.max(this.outputDelaySeconds, report.outputDelaySeconds)
    this.recorder.add(report)
    for (const block of eachRecord(report.blocks, BLOCK.length)) this.monitor.add(block)
    if (this.audio?.inputName !== null) this.silence.watchInput(this.monitor.deadInputSeconds)
  }

  private read(reading: Reading, seconds: number): void {
    const { instrument, octave, settings } = this.sound
    const advice = this.adviser.add(settings.bypass || settings.mute ? 0 : reading.pitchHz, seconds, instrument, octave)
    if (advice) this.notify(advice.text, advice.terminalText)
    this.silence.add(reading, seconds)
    this.readings.tell(reading)
  }
}
