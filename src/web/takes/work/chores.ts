import { signal } from '@preact/signals'
import { takingTurns } from '../../../stage/turns.js'
import { notify } from '../../shared/toasts.js'
import { WorkerCalls } from './calls.js'
import type { WorkNews } from './reading.js'
import type { Work } from './work.worker.js'
import workUrl from './work.worker.js?thread'

class Cancelled extends Error {}

/** Runs long jobs in a worker, one at a time, and says how far the present one has got. */
export class Chores {
  readonly current = signal<{ label: string; doneShare?: number; canCancel: boolean } | undefined>(undefined)
  readonly worker = new WorkerCalls<Work, WorkNews>(workUrl, (news) => {
    const current = this.current.peek()
    if ('warning' in news) notify(news.warning)
    else if (current) this.current.value = { ...current, ...news }
  })
  private readonly inTurn = takingTurns()

  /** @returns Nothing, if the user cancels it. */
  run<Result>(
    label: string,
    job: (worker: this['worker']) => Promise<Result>,
    canCancel = true,
  ): Promise<Result | undefined> {
    return this.inTurn(async () => {
      this.current.value = { label, canCancel }
      try {
        return await job(this.worker)
      } catch (error) {
        if (error instanceof Cancelled) return undefined
        throw error
      } finally {
        this.current.value = undefined
      }
    })
  }

  cancel(): void {
    this.worker.stop(new Cancelled())
  }
}
