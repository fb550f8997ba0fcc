import type { Sound } from '../../dsp/sound.js'
import { UserError } from '../../errors.js'
import { BLOCK, BLOCK_SAMPLES, eachRecord, samplesAt } from '../../stage/audio/records.js'
import { StageNode } from './stage-node.js'

export interface PageListening {
  seconds: number
  /** What to play meanwhile. It starts on the recording's first sample. */
  probe?: Float32Array
  /** Told how much has been heard, many times a second. */
  onProgress: (seconds: number) => void
  signal: AbortSignal
}

/** Records the microphone, through the same path as the live instrument takes. */
export async function listen(
  microphone: AudioNode, { seconds, probe, onProgress, signal }: PageListening,
): Promise<Sound> {
  const sampleRateHz = microphone.context.sampleRate
  const samples = new Float32Array(BLOCK_SAMPLES * Math.ceil((seconds * sampleRateHz) / BLOCK_SAMPLES))
  const node = await StageNode.connect(microphone)
  node.send({ kind: 'probe', signal: probe ?? new Float32Array() })
  return new Promise<Sound>((resolve, reject) => {
    signal.throwIfAborted()
    signal.addEventListener('abort', () => reject(signal.reason as Error))
    node.listen(({ blocks }) => {
      for (const block of eachRecord(blocks, BLOCK.length)) {
        const at = block[BLOCK.index] * BLOCK_SAMPLES
        if (at >= samples.length) return resolve({ samples, sampleRateHz })
        samples.set(samplesAt(block, BLOCK.voice), at)
        onProgress(at / sampleRateHz)
      }
    }, () => reject(new UserError('The audio has stopped. Check the microphone, and try again.')))
  }).finally(() => node.close())
}
