import { EventEmitter } from 'node:events'
import type { Settings } from '../../engine/settings.js'
import { UserError, messageOf } from '../../errors.js'
import type { SettingName } from '../../stage/messages.js'
import type { Reading, Stage, StageState } from '../../stage/stage.js'
import { AudioHost, type AudioSetup, type RunningAudio } from './audio-host.js'
import type { Report } from './audio/protocol.js'
import { BLOCK, eachRecord } from './audio/records.js'
import type { Controller } from './controls/controller.js'
import type { Remote } from './controls/remote.js'
import type { Desk } from './desk.js'
import { InputWatch } from './input-watch.js'
import type { MidiRelay } from './midi-relay.js'
import { Monitor } from './monitor.js'
import { OctaveAdviser } from './octave-adviser.js'
import { Recorder } from './recorder/recorder.js'

export interface ShowSetup extends Omit<AudioSetup, 'midiSocket'> {
  midi?: MidiRelay
  recordFolder: string
}

interface ShowEvents {
  reading: [Readonly<Reading>]
  notice: [string]
  /** With the error, if it could not be read to its end. */
  fileEnded: [unknown]
}

/**
 * A running `play`: the audio, the sound's settings, the meters and the recorder, behind one face for every control.
 */
export class Show extends EventEmitter<ShowEvents> implements Stage, Remote {
  readonly monitor = new Monitor((reading, seconds) => this.read(reading, seconds))
  /** The devices in use, or last used. */
  audio: RunningAudio | undefined
  /** The most that the sound system has reported; 0 when it does not say. */
  outputDelaySeconds = 0
  controller: Controller | undefined
  private readonly host: AudioHost
  private readonly recorder: Recorder
  private readonly adviser = new OctaveAdviser()
  private inputWatch: InputWatch | undefined
  private resumesRecording = false

  constructor(
    readonly desk: Desk,
    private readonly setup: ShowSetup,
  ) {
    super()
    this.recorder = new Recorder(
      setup.recordFolder,
      () => desk.settings,
      (text) => this.notify(text),
    )
    this.host = new AudioHost({ ...setup, midiSocket: setup.midi?.socket }, desk.programme, {
      onStarted: (audio) => this.begin(audio),
      onReport: (report) => this.take(report),
      onStalled: () => this.endNotes(),
      onLost: (reason) => this.interrupt(reason),
      onFileEnded: (error) => this.emit('fileEnded', error),
    })
    desk.onChange = () => this.host.play(desk.programme)
    desk.onNotice = (text) => this.notify(text)
  }

  get isRecording(): boolean {
    return this.recorder.take !== undefined || this.resumesRecording
  }

  /** Resolves before any audio has been reported, so a recording that is started then has all of it. */
  start(): Promise<void> {
    return this.host.start()
  }

  /** Ends the sound, the notes and the take. The take's transcription is done when `finished` resolves. */
  async stop(): Promise<void> {
    await this.host.stop()
    this.recorder.stop()
  }

  finished(): Promise<void> {
    return this.recorder.finished()
  }

  state(): StageState {
    const { desk, monitor, controller } = this
    const { take } = this.recorder
    const template = this.host.isRunning ? desk.instrument.templates[monitor.template] : undefined
    return {
      settings: desk.settings,
      instrument: desk.settings.instrument,
      octave: desk.octave,
      preset: desk.preset,
      allowedNotes: desk.allowedNotes,
      template: template
        ? { source: template.source, pitchHz: template.pitchHz, dynamics: template.dynamics, attack: template.attack }
        : null,
      running: this.host.isRunning,
      delayMs: 1000 * ((this.audio?.engineDelaySeconds ?? 0) + this.outputDelaySeconds),
      load: monitor.load,
      dropouts: monitor.dropouts,
      recording: take ? { folder: take.folder, seconds: take.seconds } : null,
      controllers: controller ? { learning: controller.learning, mapped: controller.map.numbers } : null,
    }
  }

  onReading(listener: (reading: Readonly<Reading>) => void): () => void {
    this.on('reading', listener)
    return () => this.off('reading', listener)
  }

  onNotice(listener: (text: string) => void): () => void {
    this.on('notice', listener)
    return () => this.off('notice', listener)
  }

  instruments(): string[] {
    return this.desk.instruments()
  }

  presets(): Promise<string[]> {
    return this.desk.presets()
  }

  change(settings: Partial<Settings>): Promise<void> {
    return this.desk.change(settings)
  }

  setInstrument(name: string): Promise<void> {
    return this.desk.change({ instrument: name })
  }

  loadPreset(name: string): Promise<void> {
    return this.desk.loadPreset(name)
  }

  savePreset(name: string): Promise<void> {
    return this.desk.savePreset(name)
  }

  setRecording(on: boolean): void {
    this.resumesRecording = on && !this.host.isRunning
    if (!on) this.recorder.stop()
    else if (this.audio && this.host.isRunning) this.recorder.start(this.audio)
  }

  panic(): void {
    this.endNotes()
    this.controller?.dropChord()
  }

  learn(setting: SettingName | null): void {
    if (!this.controller) throw new UserError('There is no controller to learn from. Start play with --midi-in PORT.')
    this.controller.learn(setting)
  }

  notify(text: string): void {
    this.emit('notice', text)
  }

  attempt(action: () => Promise<void> | void): void {
    const run = async (): Promise<void> => action()
    run().catch((error: unknown) => this.notify(messageOf(error)))
  }

  /** Both ways, since either the engine or the receiver may be the one that is stuck. */
  private endNotes(): void {
    this.host.panic()
    this.setup.midi?.silence()
  }

  private begin(audio: RunningAudio): void {
    const hasMicrophone = audio.inputName !== null
    if (this.audio) this.notify('The audio is back.')
    this.audio = audio
    this.outputDelaySeconds = 0
    this.monitor.begin(audio)
    this.inputWatch = hasMicrophone
      ? new InputWatch(
          audio,
          (text) => this.notify(text),
          (reason) => this.host.lose(reason),
        )
      : undefined
    if (this.resumesRecording) this.attempt(() => this.setRecording(true))
  }

  private interrupt(reason: string): void {
    this.notify(`Lost the audio. ${reason} Notes are ended, and play goes on by itself when it is back.`)
    this.resumesRecording = this.isRecording
    this.recorder.stop()
  }

  private take(report: Report): void {
    this.outputDelaySeconds = Math.max(this.outputDelaySeconds, report.outputDelaySeconds)
    this.recorder.add(report)
    for (const block of eachRecord(report.blocks, BLOCK.length)) this.monitor.add(block)
    this.inputWatch?.update(this.monitor.deadInputSeconds)
  }

  private read(reading: Reading, seconds: number): void {
    const { instrument, octave, settings } = this.desk
    const advice = this.adviser.add(settings.bypass || settings.mute ? 0 : reading.pitchHz, seconds, instrument, octave)
    if (advice) this.notify(advice)
    this.emit('reading', reading)
  }
}
