import { fork } from 'node:child_process'
import { UserError } from '../../errors.js'
import { packagePath } from '../files/package-path.js'
import type { Answer, AudioRequest, OpenedAudio, Order } from './audio/protocol.js'

type AnswerOf<Kind> = Extract<Answer, { kind: Kind }>

/** A Bluetooth headset or a busy computer can take several seconds to open a device. */
const ANSWER_TIMEOUT_MS = 20000
/** A little longer than the process gives itself. */
const CLOSE_TIMEOUT_MS = 2000

/** One run of audio/main.ts, from the command's side. */
export class AudioProcess {
  /** Resolves with the cause if the process fails, or ends without being asked. */
  readonly failed: Promise<Error>
  onAnswer: ((answer: Answer) => void) | undefined
  private readonly ended: Promise<void>
  private opening: Promise<OpenedAudio> | undefined
  private readonly child = fork(packagePath('dist/src/node/live/audio/main.js'), {
    execArgv: [],
    // With extra certificates, Node takes twice as long to start, and this process has no use for them.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    serialization: 'advanced',
    // ALSA and JACK complain at length even when all is well.
    stdio: ['ignore', 'ignore', process.env.SCATSYNTH_DEBUG ? 'inherit' : 'ignore', 'ipc'],
  })

  constructor() {
    this.ended = new Promise((resolve) => this.child.on('close', () => resolve()).on('error', () => resolve()))
    this.failed = new Promise((resolve) => {
      this.child.on('error', resolve)
      this.child.on('exit', (status, signal) => {
        resolve(
          new UserError(
            `The audio library stopped (${signal ?? `status ${status}`}). SCATSYNTH_DEBUG=1 shows its messages.`,
          ),
        )
      })
      this.child.on('message', (answer: Answer) => {
        if (answer.kind === 'failed')
          resolve(answer.isUserError ? new UserError(answer.message) : new Error(answer.message))
        else this.onAnswer?.(answer)
      })
    })
  }

  send(order: Order): void {
    // An order that cannot be sent means that the process has gone, which `failed` tells.
    if (this.child.connected) this.child.send(order, () => {})
  }

  /** Only the first request counts, so it can be made early, while there is other work to do. It makes no sound. */
  open(request: AudioRequest): Promise<OpenedAudio> {
    return (this.opening ??= this.ask({ kind: 'open', request }, 'opened').then(({ audio }) => audio))
  }

  /** Sends an order and waits for the answer of this kind. */
  async ask<Kind extends Answer['kind']>(order: Order, kind: Kind): Promise<AnswerOf<Kind>> {
    let timer: NodeJS.Timeout | undefined
    this.send(order)
    try {
      return await new Promise((resolve, reject) => {
        const listener = (answer: Answer): void => {
          if (answer.kind !== kind) return
          this.child.off('message', listener)
          resolve(answer as AnswerOf<Kind>)
        }
        this.child.on('message', listener)
        void this.failed.then(reject)
        timer = setTimeout(
          () => reject(new UserError('The sound system does not answer. Restart it, then try again.')),
          ANSWER_TIMEOUT_MS,
        )
      })
    } finally {
      clearTimeout(timer)
    }
  }

  /** Fades the sound out and leaves the sound server. The last reports arrive before it resolves. */
  async close(): Promise<void> {
    this.send({ kind: 'close' })
    const timer = setTimeout(() => this.child.kill('SIGKILL'), CLOSE_TIMEOUT_MS)
    await this.ended
    clearTimeout(timer)
  }

  async kill(): Promise<void> {
    this.onAnswer = undefined
    this.child.kill('SIGKILL')
    await this.ended
  }
}
