import type { SettingName } from '../messages.js'
import type { LiveSettings } from '../live-settings.js'

/** What the keys and the pedals can do to a stage. */
export interface Remote {
  readonly sound: LiveSettings
  readonly isRecording: boolean
  setRecording(on: boolean): void
  panic(): void
  learn(setting: SettingName | null): void
  notify(text: string): void
  /** Runs an action, and turns its failure into a notice: nothing that is pressed may stop the show. */
  attempt(action: () => Promise<void> | void): void
}
