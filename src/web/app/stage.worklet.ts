// The browser's audio thread. Static hosts allow no shared memory, so its log leaves in messages.
import '../shared/worklet-scope.js'
import { AudioThread } from '../../stage/audio/audio-thread.js'
import type { AudioOrder } from '../../stage/audio/orders.js'
import { ReportLog } from '../../stage/audio/report-log.js'

registerProcessor('stage', class extends AudioWorkletProcessor {
  private readonly log = new ReportLog()
  private readonly thread = new AudioThread(sampleRate, { ...this.log, nowMs: Date.now })
  private isOpen = true

  constructor() {
    super()
    this.port.onmessage = ({ data }: MessageEvent<AudioOrder | null>) => {
      if (data) this.thread.obey(data)
      else this.isOpen = false
    }
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const { thread, log, port } = this
    thread.process(inputs[0], outputs)
    thread.loadSome()
    const report = log.takeIfDue()
    if (report) port.postMessage({ ...report, engineDelaySeconds: thread.engineDelaySeconds })
    return this.isOpen
  }
})
