import { type Signal, batch, computed, signal } from '@preact/signals'
import { hzToKey } from '../../dsp/units.js'
import type { Settings } from '../../engine/settings.js'
import type { Control, Menus, StageState, Update } from '../../stage/messages.js'
import type { CommandBody, CommandName } from '../../stage/protocol.js'
import { keyLabel } from '../shared/format.js'
import { notify, notifyFailure } from '../shared/toasts.js'
import { ReadingHistory } from './history.js'
import type { Loss, StageLink } from './link.js'
import { PendingChanges } from './pending-changes.js'

/** About one cycle of vibrato, so that the tuner shows its centre. */
const STEADY_SECONDS = 0.18
/** A page that comes back to its stage is told what was said this lately, as it started, and nothing older. */
const FRESH_NOTICE_MS = 5000

type TransportChange = CommandBody<'transport'>

/** What the page knows of a stage, as signals. Only `isReady` and `loss` may be read before it is ready. */
export class StageModel {
  readonly isReady = computed(() => this.hasState.value && this.controls.value.length > 0)
  readonly loss = signal<Loss | null>(null)
  readonly controls = signal<readonly Control[]>([])
  readonly menus = signal<Menus>({ instruments: [], presets: [], presetOrigins: {} })
  readonly history = signal(new ReadingHistory())
  /** A signal for each part of the state, so that a part of the page renders only when its own news comes. */
  readonly state = {} as { [Part in keyof StageState]: Signal<StageState[Part]> }
  readonly settings = computed((): Settings => ({ ...this.state.settings.value, ...this.pending.shown.value }))
  readonly transport = computed(() => ({ ...this.state.transport.value, ...this.pendingTransport.shown.value }))
  /** The one opinion of what is being sung, for the tuner and the lanes alike. It is undefined in a rest. */
  readonly sungKey = computed(() => {
    const pitchHz = this.history.value.steadyPitchHz(STEADY_SECONDS)
    return pitchHz && this.keyOf(pitchHz)
  })

  private readonly hasState = signal(false)
  private readonly pending = new PendingChanges<Settings>((change) => this.attempt('settings', change))
  private readonly pendingTransport = new PendingChanges<TransportChange>((change) => this.attempt('transport', change))
  private noticedAtMs = Date.now()

  constructor(readonly link: StageLink) {}

  /** Follows the stage, until what this returns is called. */
  watch(): () => void {
    this.noticedAtMs = Math.max(this.noticedAtMs, Date.now() - FRESH_NOTICE_MS)
    this.refresh().catch(() => undefined)
    return this.link.watch((update) => batch(() => this.take(update)), (loss) => this.lose(loss))
  }

  async refresh(): Promise<void> {
    const [controls, menus] = await Promise.all([this.link.controls(), this.link.menus()])
    replace(this.menus, menus)
    replace(this.controls, controls)
  }

  change(settings: Partial<Settings>): void {
    this.pending.add(settings)
  }

  readonly changeTransport = (change: TransportChange): void => this.pendingTransport.add(change)

  /** Sends a command, and shows why if it fails. Resolves with whether it worked. */
  attempt<Name extends CommandName>(name: Name, body: CommandBody<Name>): Promise<boolean> {
    return this.link.command(name, body).then(() => true, (error: unknown) => {
      notifyFailure(error)
      return false
    })
  }

  keyOf(hz: number): number {
    return hzToKey(hz, this.settings.value.tuningHz)
  }

  /** A note's name, spelled for the chord or key in force. */
  labelOf(key: number): string {
    const { chord, key: tonic } = this.settings.value
    return keyLabel(key, chord ?? tonic)
  }

  private take({ readings, state, notices = [] }: Update): void {
    this.history.value = this.history.value.plus(readings)
    for (const { text } of notices.filter(({ atMs }) => atMs > this.noticedAtMs)) notify(text)
    this.noticedAtMs = Math.max(this.noticedAtMs, ...notices.map(({ atMs }) => atMs))
    if (!state) return
    const parts: Record<string, Signal<unknown>> = this.state
    for (const [name, value] of Object.entries(state)) replace((parts[name] ??= signal<unknown>(value)), value)
    this.hasState.value = true
    if (this.loss.value) this.refresh().catch(() => undefined)
    this.loss.value = null
  }

  private lose(loss: Loss): void {
    this.loss.value = loss
    this.history.value = new ReadingHistory()
    this.pending.drop()
    this.pendingTransport.drop()
  }
}

/** Sets a signal, unless it holds the same data already. */
function replace<Value>(target: Signal<Value>, value: Value): void {
  if (JSON.stringify(target.peek()) !== JSON.stringify(value)) target.value = value
}

export interface ModelProps {
  model: StageModel
}
