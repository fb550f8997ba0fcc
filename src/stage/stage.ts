import { UserError, messageOf } from '../errors.js'
import type { Chart } from '../music/chart.js'
import { AudioLine } from './audio-line.js'
import { BLOCK, BLOCK_SAMPLES, type AudioReport, eachRecord, samplesAt, sendMessages } from './audio/records.js'
import { automaticValues } from './automatic.js'
import { Beatbox } from './beatbox.js'
import type { Profile } from './calibration/profile.js'
import type { RunningAudio, StageHost } from './host.js'
import { KeyRelay } from './key-relay.js'
import { Listeners } from './listeners.js'
import { LiveSettings, type SoundSetup } from './live-settings.js'
import { Looper } from './looper/looper.js'
import type { Reading, StageState } from './messages.js'
import { Monitor } from './monitor.js'
import { OctaveAdviser } from './octave-adviser.js'
import { Recorder } from './recorder/recorder.js'
import { ControllerMap, type Target } from './remote/controller-map.js'
import { Controller } from './remote/controller.js'
import type { Remote } from './remote/remote.js'
import { SilenceWatch } from './silence.js'
import { ChartFollower } from './transport/chart-follower.js'
import { ClockFollower } from './transport/clock-follower.js'
import { Transport } from './transport/transport.js'

/**
 * A live performance, on either host: the sound, the clock, the looper, the meters and the recorder, behind one face
 * for the keys, the pedals and the page. An action that fails throws a UserError, and leaves the sound as it was.
 */
export class Stage implements Remote {
  readonly monitor = new Monitor((reading, seconds) => this.read(reading, seconds))
  readonly line: AudioLine
  readonly transport: Transport
  readonly looper: Looper
  readonly beatbox: Beatbox
  readonly keyboard: KeyRelay
  private isRunning = false
  private isLost = false
  private readonly clock: ClockFollower
  private readonly chart: ChartFollower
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
    const stage = new Stage(host, await LiveSettings.open(host, setup))
    if (setup.playsKeys) await stage.beatbox.loadSounds()
    return stage
  }

  private constructor(
    private readonly host: StageHost,
    readonly sound: LiveSettings,
  ) {
    const notify = this.notify.bind(this)
    const line = (this.line = new AudioLine(host.audio, host.nowMs))
    const transport = (this.transport = new Transport(line, notify))
    const beatbox = (this.beatbox = new Beatbox(line, sound, host, notify))
    const keyboard = (this.keyboard = new KeyRelay(line))
    const looper = (this.looper = new Looper(line, transport, sound, beatbox, keyboard, notify))
    this.clock = new ClockFollower(transport)
    this.chart = new ChartFollower(transport)
    this.recorder = new Recorder(host.takes, { line, sound, transport, looper, beatbox, keyboard }, notify)
    sound.onChange = () => line.patch(sound.patch)
    sound.onNotice = notify
  }

  /** From the output back to the input, once it has been measured. Loops and takes are lined up by it. */
  set roundTripSeconds(seconds: number | undefined) {
    this.line.measuredRoundTripSeconds = seconds
  }

  get isRecording(): boolean {
    return this.recorder.currentTake !== null || this.resumesRecording
  }

  /** Resolves before any audio has been reported, so a recording that is started then has all of it. */
  start(): Promise<void> {
    return this.host.audio.start({
      onOpened: (sampleRateHz) => this.brief(sampleRateHz),
      onStarted: (audio) => this.begin(audio),
      onReport: (report) => this.digest(report),
      onStalled: () => this.endLiveNotes(),
      onLost: (reason) => this.interrupt(reason),
      onFileEnded: (error) => this.fileEnds.tell(error),
    })
  }

  /** Ends the sound, the notes and the take, until the next `start`. `finished` waits for the transcription. */
  async stop(): Promise<void> {
    this.isRunning = this.isLost = this.resumesRecording = false
    this.transport.stop()
    this.looper.interrupt()
    this.beatbox.interrupt()
    await this.host.audio.stop()
    this.line.close()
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
    const { sound, line, monitor, controller, recorder, isRunning } = this
    const { settings, octave } = sound
    const template = isRunning ? sound.instrument.templates[monitor.template] : undefined
    return {
      settings,
      instrument: settings.instrument,
      octave,
      preset: sound.preset?.name ?? null,
      presetChanged: sound.isPresetChanged,
      automatic: automaticValues(settings, sound.patch, { octave, gateDb: monitor.reading.gateDb }),
      silence: this.silence.explain({ settings, isRunning, hasOutput: line.stream?.outputName !== null }),
      allowedNotes: sound.allowedNotes,
      template: template
        ? { source: template.source, pitchHz: template.pitchHz, dynamics: template.dynamics, attack: template.attack }
        : null,
      running: isRunning,
      delayMs: 1000 * line.delaySeconds,
      load: monitor.load,
      dropouts: monitor.dropouts,
      recording: recorder.currentTake,
      lastTake: recorder.lastTake,
      transport: { ...this.transport.state(), chord: sound.chartChange?.symbol ?? null },
      looper: this.looper.state(),
      beatbox: this.beatbox.state(),
      playsKeys: sound.playsKeys,
      controllers: controller ? { learning: controller.learning, mapped: controller.map.numbers } : null,
    }
  }

  /** Gives 50 to 100 readings a second, in any batches. The listener copies what it keeps. Returns a way to stop. */
  onReading(listener: (reading: Readonly<Reading>) => void): () => void {
    return this.readings.add(listener)
  }

  /** Tells of a lost device or a full disk. The page's wording names no flags, and is empty if the page shows it. */
  onNotice(listener: (text: string, terminalText: string) => void): () => void {
    return this.notices.add(listener)
  }

  /** Tells when a recording that stood in for the microphone has ended, with the error if it could not be read. */
  onFileEnded(listener: (error: unknown) => void): () => void {
    return this.fileEnds.add(listener)
  }

  setProfile(profile: Profile | undefined): void {
    this.sound.set({ profile })
  }

  setPlaysKeys(playsKeys: boolean): void {
    this.controller?.releaseAll()
    this.sound.set({ playsKeys })
    if (playsKeys) this.attempt(() => this.beatbox.loadSounds())
  }

  /** The instrument snaps and harmonises to this chart as the clock runs. Undefined removes it. */
  setChart(chart: Chart | undefined): void {
    this.transport.chart = chart
    this.followChart()
  }

  setRecording(on: boolean): void {
    this.resumesRecording = on && !this.isRunning
    if (!on) this.recorder.stop()
    else if (this.line.stream && this.isRunning) this.recorder.start(this.line.stream)
  }

  /** Ends every note, and stops the clock with all that plays to it. The loops are kept. */
  panic(): void {
    this.transport.stop()
    this.endLiveNotes()
    this.silence.panic()
    this.controller?.releaseAll()
  }

  /** Gives the next controller that moves to this setting or action; null stops waiting. */
  learn(target: Target | null): void {
    if (!this.controller) throw new UserError('There is no MIDI input, so there is no controller to learn from.')
    this.controller.learn(target)
  }

  hearClock(status: number): void {
    const follows = this.transport.settings.midiClock === 'follow'
    if (follows && this.isRunning) this.clock.hear(status, this.line.heardSeconds)
  }

  notify(text: string, terminalText = text): void {
    this.notices.tell(text, terminalText)
  }

  attempt(action: () => Promise<void> | void): void {
    const run = async (): Promise<void> => action()
    run().catch((error: unknown) => this.notify(messageOf(error)))
  }

  /** Ends notes at both ends, since either the engine or the receiver may be the one that is stuck. */
  endLiveNotes(): void {
    this.keyboard.releaseAll()
    this.line.send({ kind: 'panic' })
    this.host.midiOut?.silence()
  }

  /** Tells a fresh audio thread all that it is to play. */
  private brief(sampleRateHz: number): void {
    this.line.open(sampleRateHz)
    this.line.patch(this.sound.patch)
    this.beatbox.brief()
    this.looper.brief()
    this.keyboard.repeatSetUp(this.keyboard)
    this.transport.brief()
  }

  private begin(audio: RunningAudio): void {
    if (this.isLost) this.notify('The audio is back.')
    this.isLost = false
    this.line.stream = audio
    this.isRunning = true
    this.monitor.begin(audio)
    this.silence.reset()
    if (this.resumesRecording) this.attempt(() => this.setRecording(true))
  }

  private interrupt(reason: string): void {
    this.isRunning = false
    this.isLost = true
    this.looper.interrupt()
    this.beatbox.interrupt()
    this.transport.suspend()
    this.line.close()
    this.notify(`Lost the audio. ${reason} Notes are ended, and play goes on by itself when it is back.`)
    this.resumesRecording = this.isRecording
    this.recorder.stop()
  }

  private missInput(input: 'muted' | 'quiet'): void {
    if (input === 'quiet') return this.host.audio.checkInput?.()
    const causes = 'it is muted or not connected, or this program may not use it'
    const text = `Nothing comes from the input "${this.line.stream?.inputName}": ${causes}.`
    this.notify(text, `${text} See "scatsynth devices".`)
  }

  private digest(report: AudioReport): void {
    const { line, monitor, looper, beatbox } = this
    const blockSeconds = BLOCK_SAMPLES / (line.sampleRateHz ?? NaN)
    const blocks = [...eachRecord(report.blocks, BLOCK.length)]
    const endSeconds = ((blocks.at(-1)?.[BLOCK.index] ?? NaN) + 1) * blockSeconds
    const isTimed = !Number.isNaN(endSeconds)
    if (isTimed) line.report(endSeconds, report)
    this.recorder.add(report)
    sendMessages(report, beatbox)
    if (!isTimed) return
    monitor.addLosses(report.lossCount ?? 0)
    for (const block of blocks) {
      monitor.add(block)
      const samples = samplesAt(block, BLOCK.voice).slice()
      beatbox.add(samples)
      looper.add({ seconds: block[BLOCK.index] * blockSeconds, samples, dynamics: block[BLOCK.dynamics] })
    }
    if (line.stream?.inputName !== null && !this.sound.playsKeys) this.silence.watchInput(monitor.deadInputSeconds)
    this.followChart()
    looper.follow(endSeconds - line.roundTripSeconds, monitor.reading.soundingHz > 0 || beatbox.struckKeys.length > 0)
    this.transport.keepAhead()
  }

  private followChart(): void {
    const { line, sound } = this
    const chartChange = this.chart.changeAt(line.seconds - line.roundTripSeconds, sound.settings)
    if (chartChange === sound.chartChange) return
    sound.set({ chartChange })
    this.looper.layers.patchAll()
  }

  private read(reading: Reading, seconds: number): void {
    const { instrument, octave, settings } = this.sound
    this.sound.fittedOctave = this.monitor.octave
    const isSung = !this.sound.playsKeys && !this.beatbox.hasVoice
    const isJudged = isSung && !settings.bypass && !settings.mute && settings.octave !== 'auto'
    const advice = this.adviser.add(isJudged ? reading.pitchHz : 0, seconds, instrument, octave)
    if (advice) this.notify(advice.text, advice.terminalText)
    this.silence.add(reading, seconds)
    this.readings.tell(reading)
  }
}
