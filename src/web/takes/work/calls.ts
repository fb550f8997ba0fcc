// Calls a worker's functions as if they were the page's own.
import { messageOf } from '../../../errors.js'

type Jobs = Record<string, (...parameters: never[]) => unknown>
type Call = { id: number; name: string; parameters: never[] }
type Reply = { id: number; result?: unknown; failure?: string } | { news: unknown }

/** In the worker. */
export function answerCalls(jobs: Jobs): void {
  addEventListener('message', ({ data: { id, name, parameters } }: MessageEvent<Call>) => {
    new Promise((resolve) => resolve(jobs[name](...parameters))).then(
      (result) => postMessage({ id, result } satisfies Reply),
      (error) => postMessage({ id, failure: messageOf(error) } satisfies Reply),
    )
  })
}

/** In the worker: tells the page something while a call is under way. */
export function tellPage(news: unknown): void {
  postMessage({ news } satisfies Reply)
}

/** In the page. The worker starts with the first call, and again after `stop`. */
export class WorkerCalls<Api extends Jobs, News = never> {
  private worker?: Worker
  private callCount = 0
  private readonly waiting = new Map<number, { resolve: (result: never) => void; reject: (error: Error) => void }>()

  constructor(
    private readonly url: string,
    private readonly onNews?: (news: News) => void,
  ) {}

  call<Name extends keyof Api & string>(
    name: Name,
    ...parameters: Parameters<Api[Name]>
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    const id = this.callCount++
    const ports = parameters.filter((parameter: unknown) => parameter instanceof MessagePort)
    return new Promise((resolve, reject) => {
      this.start().postMessage({ id, name, parameters } satisfies Call, ports)
      this.waiting.set(id, { resolve, reject })
    })
  }

  start(): Worker {
    if (this.worker) return this.worker
    this.worker = new Worker(this.url, { type: 'module' })
    this.worker.onerror = () => this.stop(new Error('Part of the app could not run. Reload the page.'))
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ('news' in data) return this.onNews?.(data.news as News)
      const caller = this.waiting.get(data.id)
      this.waiting.delete(data.id)
      if (data.failure === undefined) caller?.resolve(data.result as never)
      else caller?.reject(new Error(data.failure))
    }
    return this.worker
  }

  /** Ends the worker at once, and fails the calls that it had not answered. */
  stop(reason: Error): void {
    this.worker?.terminate()
    this.worker = undefined
    for (const { reject } of this.waiting.values()) reject(reason)
    this.waiting.clear()
  }
}
