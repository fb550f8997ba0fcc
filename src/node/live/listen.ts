import type { Sound } from '../../dsp/sound.js'
import { UserError } from '../../errors.js'
import { AudioProcess } from './audio-process.js'
import type { AudioRequest, OpenedAudio } from './audio/protocol.js'
import { BLOCK, BLOCK_SAMPLES, eachRecord, samplesAt } from '../../stage/audio/records.js'
import { Watchdog } from './watchdog.js'

export interface DeviceListening {
  seconds: number
  /** Makes what is to be played meanwhile. It starts on the recording's first sample. */
  probe?: (sampleRateHz: number) => Float32Array
  onStarted?: (audio: OpenedAudio) => void
  /** Told how much has been heard, many times a second. */
  onProgress?: (seconds: number) => void
  /** Given each block, and may end the recording early. The rest of it is then silence. */
  isEnough?: (block: Float32Array, sampleRateHz: number) => boolean
}

/** Records from the microphone, through the same devices and buffers as `play` uses. */
export async function listen(
  request: AudioRequest,
  { seconds, probe, onStarted, onProgress, isEnough }: DeviceListening,
): Promise<Sound> {
  const process = new AudioProcess()
  let watchdog: Watchdog | undefined
  try {
    const audio = await process.open(request)
    const { sampleRateHz } = audio
    const samples = new Float32Array(BLOCK_SAMPLES * Math.ceil((seconds * sampleRateHz) / BLOCK_SAMPLES))
    await new Promise<void>((resolve, reject) => {
      watchdog = new Watchdog(
        () => {},
        () => reject(new UserError('The audio has stopped. Check the device, then try again.')),
      )
      process.onAnswer = (answer) => {
        if (answer.kind !== 'report') return
        watchdog?.feed()
        for (const block of eachRecord(answer.report.blocks, BLOCK.length)) {
          const at = block[BLOCK.index] * BLOCK_SAMPLES
          if (at >= samples.length) return resolve()
          samples.set(samplesAt(block, BLOCK.voice), at)
          onProgress?.(at / sampleRateHz)
          if (!isEnough?.(samples.subarray(at, at + BLOCK_SAMPLES), sampleRateHz)) continue
          process.onAnswer = () => {}
          return resolve()
        }
      }
      void process.failed.then(reject)
      if (probe) process.send({ kind: 'pass', order: { kind: 'probe', signal: probe(sampleRateHz) } })
      process.ask({ kind: 'start' }, 'started').then(() => {
        onStarted?.(audio)
        watchdog?.start()
      }, reject)
    })
    return { samples, sampleRateHz }
  } finally {
    watchdog?.stop()
    await process.close()
  }
}
