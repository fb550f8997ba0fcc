// A helper is the same command line run again in a child process. It sets itself up as its parent did, and then
// converts the files that it is sent. So a command needs no worker of its own, and a crash loses only one file.
import { type ChildProcess, fork } from 'node:child_process'
import { UserError, messageOf } from '../errors.js'
import type { Conversion } from './batch-plan.js'

export interface Reporter {
  progress: (fraction: number | undefined) => void
  /** Prints a line for the user without disturbing the progress bar. */
  tell: (line: string) => void
}

export type Converter = (conversion: Conversion, reporter: Reporter) => Promise<void>

type Report =
  | { ready: true }
  | { fraction: number }
  | { line: string }
  | { done: true; failure?: string; expected?: boolean }

/** In a helper: converts what the parent sends, until it disconnects. */
export function serveParent(convert: Converter): Promise<never> {
  const send = (report: Report): void => void process.send?.(report, undefined, undefined, () => undefined)
  const reporter: Reporter = { progress: (fraction = 0) => send({ fraction }), tell: (line) => send({ line }) }
  process.on('message', (conversion: Conversion) => {
    convert(conversion, reporter).then(
      () => send({ done: true }),
      (error) => send({ done: true, failure: messageOf(error), expected: error instanceof UserError }),
    )
  })
  process.on('disconnect', () => process.exit())
  send({ ready: true })
  return new Promise(() => undefined)
}

/** The parent's end. */
export class Helper {
  /** Resolves to whether the helper started. */
  readonly ready: Promise<boolean>
  busy = false
  private readonly child: ChildProcess
  private listener?: (report: Report) => void

  /** @param variable Set in the helper's environment, to tell it what it is. */
  constructor(variable: string) {
    const env = { ...process.env, [variable]: '1' }
    this.child = fork(process.argv[1], process.argv.slice(2), { env, stdio: ['ignore', 'ignore', 'ignore', 'ipc'] })
    this.ready = new Promise((resolve) => (this.listener = (report) => resolve('ready' in report)))
    const stopped = (): void => this.listener?.({ done: true, failure: 'the process that was converting it stopped' })
    this.child.on('message', (report: Report) => this.listener?.(report)).on('error', stopped).on('exit', stopped)
  }

  get alive(): boolean {
    return this.child.connected
  }

  readonly convert: Converter = (conversion, reporter) => new Promise((resolve, reject) => {
    this.busy = true
    this.listener = (report) => {
      this.busy = !('done' in report)
      if ('fraction' in report) reporter.progress(report.fraction)
      else if ('line' in report) reporter.tell(report.line)
      else if (!('done' in report) || report.failure === undefined) resolve()
      else reject(report.expected ? new UserError(report.failure) : new Error(report.failure))
    }
    this.child.send(conversion)
  })

  stop(): void {
    this.child.kill()
  }
}
