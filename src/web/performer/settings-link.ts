import type { Settings } from '../../engine/settings.js'
import { post } from '../shared/api.js'
import { notifyFailure } from '../shared/notices.js'
import type { SettingName, SettingValue } from '../../stage/messages.js'

/** By then, no report from before the change is still on its way. */
const SETTLE_MS = 400

type Change = Partial<Record<SettingName, SettingValue>>

/** Sends the user's changes in order, one message at a time, so that a dragged slider builds up no queue. */
export class SettingsLink {
  private unsent: Change = {}
  private unconfirmed: Change = {}
  private isSending = false
  private settling?: ReturnType<typeof setTimeout>

  constructor(private readonly onChange: () => void) {}

  change(name: SettingName, value: SettingValue): void {
    this.unsent[name] = this.unconfirmed[name] = value
    this.onChange()
    if (!this.isSending) void this.sendAll()
  }

  /** The engine's settings with the latest changes on top, so that a control does not jump back under the hand. */
  shown(reported: Settings): Settings {
    return { ...reported, ...this.unconfirmed } as Settings
  }

  private async sendAll(): Promise<void> {
    this.isSending = true
    clearTimeout(this.settling)
    while (Object.keys(this.unsent).length > 0) {
      const change = this.unsent
      this.unsent = {}
      await post('settings', change).catch(notifyFailure)
    }
    this.isSending = false
    this.settling = setTimeout(() => (this.unconfirmed = {}), SETTLE_MS)
  }
}
