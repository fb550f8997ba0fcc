import { signal } from '@preact/signals'

/** By then, no report from before the change is still on its way. */
const SETTLE_MS = 400

/**
 * The user's changes that the stage has yet to report, so that a control does not jump back under the hand. They go
 * one message at a time, so a dragged slider builds up no queue.
 */
export class PendingChanges<Values extends object> {
  readonly shown = signal<Partial<Values>>({})
  private unsent: Partial<Values> = {}
  private isSending = false
  private settling?: ReturnType<typeof setTimeout>

  /** @param send Resolves with whether the stage took the change. */
  constructor(private readonly send: (change: Partial<Values>) => Promise<boolean>) {}

  add(change: Partial<Values>): void {
    this.unsent = { ...this.unsent, ...change }
    this.shown.value = { ...this.shown.value, ...change }
    if (!this.isSending) void this.sendAll()
  }

  drop(): void {
    this.unsent = {}
    this.shown.value = {}
  }

  private async sendAll(): Promise<void> {
    this.isSending = true
    clearTimeout(this.settling)
    while (Object.keys(this.unsent).length > 0) {
      const change = this.unsent
      this.unsent = {}
      if (!(await this.send(change))) this.shown.value = this.unsent
    }
    this.isSending = false
    this.settling = setTimeout(() => this.drop(), SETTLE_MS)
  }
}
