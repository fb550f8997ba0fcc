import { on } from 'node:events'
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { UserError } from '../../errors.js'
import { packagePath } from '../files/package-path.js'
import type { Jobs } from './jobs.js'

export interface PoolRequest {
  job: keyof Jobs
  input: unknown
}
export type Reply = { result: unknown } | { isDone: true } | { failure: string; expected: boolean }

/** Each holds a recording and its analysis; beyond this many, the disk is the limit. */
const MOST_WORKERS = 8

/** Worker threads that start when they are first needed. */
export class Pool {
  private readonly workers: Worker[] = []

  /** Gives `work` a pool, and ends its threads afterwards. */
  static async use<Result>(work: (pool: Pool) => Promise<Result>): Promise<Result> {
    const pool = new Pool()
    return work(pool).finally(() => Promise.all(pool.workers.map((worker) => worker.terminate())))
  }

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
}

function jobsOf(worker: Worker): Jobs {
  const call = async (request: PoolRequest, emit: (result: never) => void): Promise<void> => {
    worker.postMessage(request)
    for await (const [reply] of on(worker, 'message') as AsyncIterable<[Reply]>) {
      if ('isDone' in reply) return
      if ('failure' in reply) throw reply.expected ? new UserError(reply.failure) : new Error(reply.failure)
      emit(reply.result as never)
    }
  }
  return {
    survey: (input, emit) => call({ job: 'survey', input }, emit),
    analyze: (input, emit) => call({ job: 'analyze', input }, emit),
  }
}
