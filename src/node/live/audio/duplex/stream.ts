import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads'
import { UserError } from '../../../../errors.js'
import { BLOCK_SAMPLES } from '../../../../stage/audio/records.js'
import { packagePath } from '../../../files/package-path.js'
import type { Backend, DeviceReport } from '../backend.js'
import type { Choice } from '../device-choice.js'
import { makeRealTime } from '../priority.js'
import type { AudioRequest, OpenedAudio } from '../protocol.js'
import { DUPLEX_RATE_HZ, type DuplexKind, STATUS } from './duplex.js'
import type { ThreadData, ThreadNews } from './thread.js'

/** PipeWire keeps strict time. Windows' mixer takes 10 ms at once, and PulseAudio's timers are looser still. */
const USUAL_BUFFER_MS: Record<string, number> = { PipeWire: 16, WASAPI: 24, PulseAudio: 32 }
/** Above every ordinary thread, and below PulseAudio's own 5. */
const CLIENT_PRIORITY = 4
const TIMER = { name: 'timer', id: '' }

/** A thread of our own between the sound system's two ends, as the audio process's main thread sees it. */
export class DuplexStream implements Backend {
  static async open(kind: DuplexKind, request: AudioRequest, { devices, input, output }: Choice): Promise<Backend> {
    const sampleRateHz = (kind === 'timer' ? request.sampleRateHz : undefined) ?? DUPLEX_RATE_HZ
    const bufferMs = devices ? (request.latencyMs ?? USUAL_BUFFER_MS[devices.system]) : 0
    const bufferSamples = BLOCK_SAMPLES * Math.max(2, Math.round((bufferMs * sampleRateHz) / 1000 / BLOCK_SAMPLES))
    const status = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * STATUS.length))
    const ends = { input, output: kind === 'timer' ? TIMER : output }
    const { port1, port2 } = new MessageChannel()
    const setup = { kind, sampleRateHz, bufferSamples, devices: ends, status }
    const thread = new Worker(packagePath('dist/src/node/live/audio/duplex/thread.js'), {
      workerData: { setup, request, line: port2 } satisfies ThreadData,
      transferList: [port2],
    })
    const ended = new Promise((resolve) => thread.on('exit', resolve))
    const failed = new Promise<never>((_, reject) => {
      thread.on('error', reject).on('message', (news: ThreadNews) => {
        if ('failure' in news) reject(news.isUserError ? new UserError(news.failure) : new Error(news.failure))
      })
    })
    const granted = new Promise<number>((resolve) =>
      thread.on('message', (news: ThreadNews) => 'bufferSamples' in news && resolve(news.bufferSamples)),
    )
    const grantedSamples = await Promise.race([granted, failed])
    const names = { inputName: input?.name ?? null, outputName: output?.name ?? null }
    const opened = { devices, ...names, sampleRateHz, bufferSamples: devices && grantedSamples }
    return new DuplexStream(request, opened, port1, status, failed, ended)
  }

  private constructor(
    readonly request: AudioRequest,
    readonly opened: OpenedAudio,
    readonly line: MessagePort,
    private readonly status: Float64Array,
    private readonly failed: Promise<never>,
    private readonly ended: Promise<unknown>,
  ) {}

  async start(prepared: Promise<unknown>, onError: (error: Error) => void): Promise<void> {
    await Promise.race([prepared, this.failed])
    this.failed.catch(onError)
  }

  raiseThread(threadId: string): void {
    if (this.opened.devices) makeRealTime(threadId, CLIENT_PRIORITY)
  }

  report(): DeviceReport {
    const { status } = this
    return {
      lossCount: status[STATUS.lossCount],
      inputDelaySeconds: status[STATUS.inputDelaySeconds],
      outputDelaySeconds: status[STATUS.outputDelaySeconds],
    }
  }

  async close(): Promise<void> {
    this.line.postMessage(null)
    await this.ended
  }
}
