import { computed, signal } from '@preact/signals'
import * as z from 'zod'
import { UserError } from '../../errors.js'
import { Microphone } from './microphone.js'
import { remembered } from './remembered.js'

/** Chromium can send a context to any output. Other browsers follow the system's choice. */
type RoutableContext = AudioContext & { setSinkId?: (deviceId: string) => Promise<void> }

/** With no output at all, a context neither starts nor fails. */
const START_PATIENCE_MS = 5000
/** The output's delay is not known until the sound has run for a moment. */
const SETTLE_MS = 1000

/** The app's one AudioContext, the devices at its two ends, and the delay through them. */
export class BrowserDevices {
  readonly microphone = new Microphone(() => this.context())
  /** Empty for the system's default. */
  readonly outputId = remembered('output', z.string(), '')
  /** A browser names the devices only once the microphone has been allowed. */
  readonly listed = signal<readonly MediaDeviceInfo[]>([])
  /** Whether the browser has stopped the sound, as for a phone call. */
  readonly isPaused = signal(false)
  readonly canChooseOutput = 'setSinkId' in AudioContext.prototype
  readonly roundTrip = computed(() => {
    const seconds = this.measuredSeconds.value[this.pair.value]
    const { latency = 0 } = (this.microphone.track.value?.getSettings() ?? {}) as { latency?: number }
    return { seconds: seconds ?? latency + this.outputDelaySeconds.value, isMeasured: seconds !== undefined }
  })

  readonly outputName = computed(() => this.nameOf('audiooutput', this.outputId.value))
  private readonly outputDelaySeconds = signal(0)
  private readonly measuredSeconds = remembered('round trips', z.record(z.string(), z.number()), {})
  /** A measurement holds for one microphone and one output. Their names say which devices the defaults are now. */
  private readonly pair = computed(() =>
    `${this.nameOf('audioinput', this.microphone.deviceId.value)} to ${this.outputName.value}`)

  private made?: RoutableContext

  constructor() {
    navigator.mediaDevices.addEventListener('devicechange', () => void this.survey())
    this.microphone.track.subscribe(() => void this.survey())
  }

  /** The first call must come from a click or a key. */
  async context(): Promise<AudioContext> {
    const context = (this.made ??= this.makeContext())
    await Promise.race([context.resume(), new Promise((resolve) => setTimeout(resolve, START_PATIENCE_MS))])
    if (context.state === 'running') return context
    throw new UserError('The sound would not start. Check that this device has an output, and try again.')
  }

  async chooseOutput(deviceId: string): Promise<void> {
    await this.context()
    await this.made?.setSinkId?.(deviceId).catch(() => {
      throw new UserError('That output would not start. Choose another.')
    })
    this.outputId.value = deviceId
    await this.survey()
  }

  keepRoundTrip(seconds: number): void {
    this.measuredSeconds.value = { ...this.measuredSeconds.value, [this.pair.value]: seconds }
  }

  private nameOf(kind: MediaDeviceKind, id: string): string {
    const devices = this.listed.value.filter((device) => device.kind === kind)
    return (devices.find(({ deviceId }) => deviceId === id) ?? devices.at(0))?.label || 'default'
  }

  private makeContext(): RoutableContext {
    const context: RoutableContext = new AudioContext({ latencyHint: 'interactive' })
    // If the chosen output has gone, the default stands in.
    if (this.outputId.peek()) context.setSinkId?.(this.outputId.peek()).catch(() => undefined)
    context.addEventListener('statechange', () => {
      this.isPaused.value = context.state !== 'running'
      void this.survey()
    })
    return context
  }

  private async survey(): Promise<void> {
    const readDelay = (): void => {
      this.outputDelaySeconds.value = (this.made?.baseLatency ?? 0) + (this.made?.outputLatency ?? 0)
    }
    readDelay()
    setTimeout(readDelay, SETTLE_MS)
    const devices = await navigator.mediaDevices.enumerateDevices().catch(() => [])
    this.listed.value = devices.filter(({ deviceId }) => deviceId !== '')
  }
}
