import { signal } from '@preact/signals'
import * as z from 'zod'
import { UserError, messageOf } from '../../errors.js'
import { remembered } from './remembered.js'

/** These are made for speech. They would gate a soft note, flatten a crescendo and add delay. */
const NO_VOICE_PROCESSING = { echoCancellation: false, noiseSuppression: false, autoGainControl: false }

/** By the name of what getUserMedia throws. */
const ADVICE: Readonly<Record<string, string>> = {
  NotAllowedError: 'The microphone is blocked. Allow it from the icon beside the address, or in the privacy settings '
    + 'of your system, and try again.',
  NotFoundError: 'No microphone was found. Plug one in, and try again.',
  NotReadableError: 'The microphone would not start. Close any other program that uses it, and try again.',
}

/** The chosen microphone, as one node that outlasts any change of device. */
export class Microphone {
  /** Empty for the system's default. */
  readonly deviceId = remembered('microphone', z.string(), '')
  /** Undefined while it is closed, and once its device has gone. */
  readonly track = signal<MediaStreamTrack | undefined>(undefined)
  /** Whether its device went away while it was open. */
  readonly isLost = signal(false)
  private outlet?: GainNode
  private source?: MediaStreamAudioSourceNode
  private opening?: Promise<AudioNode>

  constructor(private readonly context: () => Promise<AudioContext>) {
    navigator.mediaDevices.addEventListener('devicechange', () => {
      if (this.isLost.peek()) this.open().catch(() => undefined)
    })
  }

  /** Whether it is open, or would be but for the loss of its device. */
  get isWanted(): boolean {
    return this.track.peek() !== undefined || this.isLost.peek()
  }

  open(): Promise<AudioNode> {
    if (this.outlet && this.track.peek()) return Promise.resolve(this.outlet)
    return (this.opening ??= this.connect().finally(() => (this.opening = undefined)))
  }

  close(): void {
    this.track.peek()?.stop()
    this.source?.disconnect()
    this.track.value = undefined
    this.isLost.value = false
  }

  /** Chromium keeps as delay whatever input has queued up while the audio thread was busy. A new node starts empty. */
  dropBacklog(): void {
    const { source, outlet } = this
    if (!source || !outlet || !this.track.peek()) return
    source.disconnect()
    this.source = new MediaStreamAudioSourceNode(source.context as AudioContext, { mediaStream: source.mediaStream })
    this.source.connect(outlet)
  }

  async choose(deviceId: string): Promise<void> {
    this.deviceId.value = deviceId
    if (!this.isWanted) return
    this.close()
    await this.open().catch((error: unknown) => {
      this.isLost.value = true
      throw error
    })
  }

  private async connect(): Promise<AudioNode> {
    const [context, stream] = await Promise.all([this.context(), this.ask()])
    const [track] = stream.getAudioTracks()
    track.addEventListener('ended', () => {
      this.close()
      this.isLost.value = true
    })
    this.outlet ??= new GainNode(context)
    this.source = new MediaStreamAudioSourceNode(context, { mediaStream: stream })
    this.source.connect(this.outlet)
    this.track.value = track
    this.isLost.value = false
    return this.outlet
  }

  private async ask(): Promise<MediaStream> {
    const ask = (device: object): Promise<MediaStream> =>
      navigator.mediaDevices.getUserMedia({ audio: { ...NO_VOICE_PROCESSING, latency: 0, ...device } as object })
    const deviceId = this.deviceId.peek()
    try {
      // A browser may pass over a device that is only preferred. If the chosen one has gone, the default stands in.
      return await (deviceId ? ask({ deviceId: { exact: deviceId } }).catch(() => ask({})) : ask({}))
    } catch (error) {
      throw new UserError(ADVICE[(error as Error).name] ?? `The microphone would not start: ${messageOf(error)}`)
    }
  }
}
