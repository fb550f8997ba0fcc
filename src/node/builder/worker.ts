import { parentPort } from 'node:worker_threads'
import { UserError, messageOf } from '../../errors.js'
import { jobs } from '../../builder/jobs.js'
import type { Reply, Request } from './pool.js'

async function answer({ job, input }: Request): Promise<Reply> {
  try {
    return { result: await (jobs[job] as (...input: unknown[]) => Promise<unknown>)(...input) }
  } catch (error) {
    return { failure: messageOf(error), expected: error instanceof UserError }
  }
}

parentPort!.on('message', (request: Request) => void answer(request).then((reply) => parentPort!.postMessage(reply)))
