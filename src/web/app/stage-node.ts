import type { AudioOrder } from '../../stage/audio/orders.js'
import type { AudioReport } from '../../stage/audio/records.js'
import workletUrl from './stage.worklet.js?thread'

export type WorkletReport = AudioReport & { engineDelaySeconds: number }

/** The stage's audio thread, between a voice and the context's output. */
export class StageNode {
  private readonly node: AudioWorkletNode

  static async connect(voice: AudioNode): Promise<StageNode> {
    await voice.context.audioWorklet.addModule(workletUrl)
    return new StageNode(voice)
  }

  private constructor(private readonly voice: AudioNode) {
    // The outputs are the sound, in stereo, and the click.
    this.node = new AudioWorkletNode(voice.context, 'stage', { numberOfOutputs: 2, outputChannelCount: [2, 1] })
    voice.connect(this.node)
    for (const output of [0, 1]) this.node.connect(voice.context.destination, output)
  }

  listen(onReport: (report: WorkletReport) => void, onFailure: () => void): void {
    this.node.port.onmessage = ({ data }: MessageEvent<WorkletReport>) => onReport(data)
    this.node.onprocessorerror = onFailure
  }

  send(order: AudioOrder): void {
    this.node.port.postMessage(order)
  }

  close(): void {
    this.node.port.onmessage = null
    this.node.port.postMessage(null)
    this.voice.disconnect(this.node)
    this.node.disconnect()
  }
}
