import { parentPort } from 'node:worker_threads'
import { UserError, messageOf } from '../../errors.js'
import { jobs } from './jobs.js'
import type { Reply, PoolRequest } from './pool.js'

const reply = (message: Reply): void => parentPort!.postMessage(message)

parentPort!.on('message', ({ job, input }: PoolRequest) => {
  jobs[job](input as never, (result) => reply({ result })).then(
    () => reply({ isDone: true }),
    (error: unknown) => reply({ failure: messageOf(error), expected: error instanceof UserError }),
  )
})
