import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '../../errors.js'
import type { AudioOrder } from '../../stage/audio/orders.js'
import type { AudioLink, AudioListener } from '../../stage/host.js'
import { AudioProcess } from './audio-process.js'
import type { Answer, AudioRequest, OpenedAudio } from './audio/protocol.js'
import { isInputGone } from './devices.js'
import type { FileVoice } from './file-voice.js'
import { Watchdog } from './watchdog.js'

export interface AudioSetup {
  request: AudioRequest
  /** A process that has been started already, to save time. */
  process?: AudioProcess
  file?: FileVoice
  midiSocket?: string
}

const RETRY_MS = 500

/** Node's audio: it keeps an audio process running, and starts another whenever that or its device fails. */
export class AudioHost implements AudioLink {
  /** The devices in use, or last used. */
  opened: OpenedAudio | undefined
  private listener!: AudioListener
  private process: AudioProcess | undefined
  private takesOrders = false
  private readonly watchdog = new Watchdog(
    () => this.listener.onStalled(),
    () => this.lose('The device has stopped.'),
  )
  private request: AudioRequest
  private state: 'starting' | 'running' | 'stopped' = 'starting'
  private nextPortion: Promise<unknown> = Promise.resolve()

  constructor(private readonly setup: AudioSetup) {
    this.request = setup.request
    this.process = setup.process
  }

  /** Throws if the devices cannot be opened. Once they have been, it keeps trying. */
  async start(listener: AudioListener): Promise<void> {
    this.listener = listener
    const process = (this.process ??= new AudioProcess())
    try {
      const audio = await process.open(this.request)
      if (this.setup.file) await this.feed(process, audio.sampleRateHz)
      if (this.state === 'stopped') return
      process.onAnswer = (answer) => this.hear(answer, process, audio)
      this.takesOrders = true
      listener.onOpened(audio.sampleRateHz)
      await process.ask({ kind: 'start', midiSocket: this.setup.midiSocket }, 'started')
      void process.failed.then((error) => process === this.process && this.lose(messageOf(error)))
    } catch (error) {
      if (this.state === 'stopped') return
      await this.detach()?.close()
      throw error
    }
  }

  send(order: AudioOrder): void {
    if (this.takesOrders) this.process?.send({ kind: 'pass', order })
  }

  /** A microphone that is unplugged while the output plays on gives exact zeros, as a muted one does. */
  checkInput(): void {
    const { opened } = this
    if (!opened) return
    isInputGone(opened).then(
      (isGone) => isGone && opened === this.opened && this.lose('The microphone has gone.'),
      () => {},
    )
  }

  /** Gives up on the devices, and opens them again as soon as they are there. */
  private lose(reason: string): void {
    if (this.state !== 'running') return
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
    this.process = undefined
    this.takesOrders = false
    return process
  }

  private async recover(): Promise<void> {
    while (this.state === 'starting') await this.start(this.listener).catch(() => sleep(RETRY_MS))
  }

  private hear(answer: Answer, process: AudioProcess, audio: OpenedAudio): void {
    if (answer.kind === 'report') {
      if (answer.report.blocks.length > 0) this.watchdog.feed()
      this.listener.onReport(answer.report)
    } else if (answer.kind === 'started' && this.state === 'starting') {
      this.state = 'running'
      this.opened = audio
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
}
