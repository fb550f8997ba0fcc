import { setTimeout as sleep } from 'node:timers/promises'
import type { EngineSetup } from '../../engine/setup.js'
import { messageOf } from '../../errors.js'
import type { Instrument } from '../../instrument/instrument.js'
import { AudioProcess } from './audio-process.js'
import type { Answer, AudioRequest, OpenedAudio, Patch, Report } from './audio/protocol.js'
import type { FileVoice } from './file-voice.js'
import { Watchdog } from './watchdog.js'

export type RunningAudio = OpenedAudio & { engineDelaySeconds: number }

/** What is to be played. */
export interface Programme {
  instrument: Instrument
  setup: EngineSetup
}

export interface AudioListener {
  /** At first, and again after each loss. */
  onStarted(audio: RunningAudio): void
  onReport(report: Report): void
  /** No audio for a moment. It may yet go on. */
  onStalled(): void
  onLost(reason: string): void
  /** The file has been played to its end, or has turned out to be unreadable. */
  onFileEnded(error?: unknown): void
}

export interface AudioSetup {
  request: AudioRequest
  /** A process that has been started already, to save time. */
  process?: AudioProcess
  file?: FileVoice
  midiSocket?: string
}

const RETRY_MS = 500

/** Keeps the engine running in an audio process, and starts another whenever that or its device fails. */
export class AudioHost {
  private process: AudioProcess | undefined
  /** Undefined until the process can take orders. */
  private instrumentNumbers: Map<Instrument, number> | undefined
  private readonly watchdog = new Watchdog(
    () => this.listener.onStalled(),
    () => this.lose('The device has stopped.'),
  )
  private request: AudioRequest
  private state: 'starting' | 'running' | 'stopped' = 'starting'
  private nextPortion: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly setup: AudioSetup,
    private programme: Programme,
    private readonly listener: AudioListener,
  ) {
    this.request = setup.request
    this.process = setup.process
  }

  get isRunning(): boolean {
    return this.state === 'running'
  }

  /** Throws if the devices cannot be opened. Once they have been, it keeps trying. */
  async start(): Promise<void> {
    const process = (this.process ??= new AudioProcess())
    try {
      const audio = await process.open(this.request)
      if (audio.inputName === null) await this.feed(process, audio.sampleRateHz)
      if (this.state === 'stopped') return
      process.onAnswer = (answer) => this.hear(answer, process, audio)
      this.instrumentNumbers = new Map()
      const job = { patch: this.patchFor(process, this.instrumentNumbers) }
      await process.ask({ kind: 'start', job, midiSocket: this.setup.midiSocket }, 'started')
      void process.failed.then((error) => process === this.process && this.lose(messageOf(error)))
    } catch (error) {
      if (this.state === 'stopped') return
      await this.detach()?.close()
      throw error
    }
  }

  play(programme: Programme): void {
    this.programme = programme
    if (this.process && this.instrumentNumbers)
      this.process.send({ kind: 'patch', patch: this.patchFor(this.process, this.instrumentNumbers) })
  }

  panic(): void {
    if (this.isRunning) this.process?.send({ kind: 'panic' })
  }

  /** Gives up on the devices, and opens them again as soon as they are there. */
  lose(reason: string): void {
    if (!this.isRunning) return
    this.state = 'starting'
    this.watchdog.stop()
    this.listener.onLost(reason)
    void this.detach()
      ?.kill()
      .then(() => this.recover())
  }

  async stop(): Promise<void> {
    this.state = 'stopped'
    this.watchdog.stop()
    await this.detach()?.close()
  }

  private detach(): AudioProcess | undefined {
    const { process } = this
    this.process = this.instrumentNumbers = undefined
    return process
  }

  private async recover(): Promise<void> {
    while (this.state === 'starting') await this.start().catch(() => sleep(RETRY_MS))
  }

  private hear(answer: Answer, process: AudioProcess, audio: OpenedAudio): void {
    if (answer.kind === 'report') {
      if (answer.blocks.length > 0) this.watchdog.feed()
      this.listener.onReport(answer)
    } else if (answer.kind === 'started' && this.state === 'starting') {
      this.state = 'running'
      // With JACK gone, the library would open the computer's own microphone and speakers, and howl.
      this.request = { ...this.request, system: audio.devices?.system }
      this.watchdog.start()
      this.listener.onStarted({ ...audio, engineDelaySeconds: answer.engineDelaySeconds })
    } else if (answer.kind === 'hungry') void this.feed(process, audio.sampleRateHz)
    else if (answer.kind === 'fed') this.listener.onFileEnded()
  }

  private feed(process: AudioProcess, sampleRateHz: number): Promise<unknown> {
    this.nextPortion = this.nextPortion
      .then(async () => process.send({ kind: 'feed', samples: (await this.setup.file?.next(sampleRateHz)) ?? null }))
      .catch((error: unknown) => this.listener.onFileEnded(error))
    return this.nextPortion
  }

  /**
   * Sends the instrument if this process lacks it: a template at a time, so that its thread is never held up for long.
   */
  private patchFor(process: AudioProcess, numbers: Map<Instrument, number>): Patch {
    const { instrument, setup } = this.programme
    const instrumentNumber = numbers.get(instrument) ?? numbers.size
    if (!numbers.has(instrument)) {
      for (const template of instrument.templates) process.send({ kind: 'template', template })
      process.send({ kind: 'instrument', name: instrument.name, drive: instrument.drive })
      numbers.set(instrument, instrumentNumber)
    }
    return { instrumentNumber, setup }
  }
}
