import type { SettingName } from '../../../stage/messages.js'
import type { Desk } from '../desk.js'

/** What the keys and the pedals can do to a running show. */
export interface Remote {
  readonly desk: Desk
  readonly isRecording: boolean
  setRecording(on: boolean): void
  panic(): void
  learn(setting: SettingName | null): void
  notify(text: string): void
  /** Runs an action, and turns its failure into a notice: nothing that is pressed may stop the show. */
  attempt(action: () => Promise<void> | void): void
}
