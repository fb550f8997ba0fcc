import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { UserError } from '../../errors.js'
import { packagePath } from '../files/package-path.js'
import type { Jobs } from '../../builder/jobs.js'

export interface Request {
  job: keyof Jobs
  input: unknown[]
}
export type Reply = { result: unknown } | { failure: string; expected: boolean }

/** Each holds a recording and its analysis; beyond this many, the disk is the limit. */
const MOST_WORKERS = 8

/** Worker threads that start when they are first needed. */
export class Pool {
  private readonly workers: Worker[] = []

  /** Goes through the items, as many at once as there are cores, and gives `use` the jobs of a thread that is free. */
  async each<Item>(items: Item[], use: (item: Item, jobs: Jobs) => Promise<void>): Promise<void> {
    const queue = [...items]
    const lane = async (index: number): Promise<void> => {
      const jobs = jobsOf((this.workers[index] ??= new Worker(packagePath('dist/src/node/builder/worker.js'))))
      try {
        while (queue.length > 0) await use(queue.shift()!, jobs)
      } finally {
        queue.length = 0
      }
    }
    const count = Math.min(items.length, availableParallelism(), MOST_WORKERS)
    // After a failure the others finish their item, so that none writes to a database that has been closed.
    const outcomes = await Promise.allSettled(Array.from({ length: count }, (_, index) => lane(index)))
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()))
  }
}

function jobsOf(worker: Worker): Jobs {
  const call = async <Result>(request: Request): Promise<Result> => {
    worker.postMessage(request)
    const [reply] = (await once(worker, 'message')) as [Reply]
    if ('failure' in reply) throw reply.expected ? new UserError(reply.failure) : new Error(reply.failure)
    return reply.result as Result
  }
  return {
    survey: (...input) => call({ job: 'survey', input }),
    analyze: (...input) => call({ job: 'analyze', input }),
  }
}
