// The time that a block of 128 samples takes, as a share of its duration.
import { quantile } from '../../src/dsp/math.js'
import type { Sound } from '../../src/dsp/sound.js'
import { Engine } from '../../src/engine/engine.js'
import { AudioHost } from '../../src/node/live/audio-host.js'
import { type Patch, PatchSender } from '../../src/stage/patch-sender.js'
import type { AudioOrder } from '../../src/stage/audio/orders.js'
import { BLOCK, BLOCK_SAMPLES, eachRecord } from '../../src/stage/audio/records.js'
import { FileVoice } from '../../src/node/live/file-voice.js'

/** Enough for the 99.9th percentile to rest on a dozen blocks: 32 s. */
export const TIMED_BLOCKS = 12_000

export interface BlockShares {
  median: number
  hundredth: number
  thousandth: number
  worst: number
}

export function sharesOf(timesMs: number[], sampleRateHz: number): BlockShares {
  const shareAt = (fraction: number): number => quantile(timesMs, fraction) / ((1000 * BLOCK_SAMPLES) / sampleRateHz)
  return { median: shareAt(0.5), hundredth: shareAt(0.99), thousandth: shareAt(0.999), worst: shareAt(1) }
}

/**
 * On the audio thread of a new process, as `play` runs it, from its first block. A timer keeps the pace, so each block
 * finds the caches as cold as it would on stage.
 */
export async function timeBlocksInPlay(path: string, patch: Patch, orders: AudioOrder[] = []): Promise<BlockShares> {
  const file = await FileVoice.open(path, true, console.error)
  const { sampleRateHz } = file
  const timesMs: number[] = []
  const host = new AudioHost({ request: { input: null, output: null, sampleRateHz }, file })
  try {
    await new Promise<void>((resolve, reject) => {
      host.start({
        onOpened() {
          new PatchSender(host).send(patch)
          for (const order of orders) host.send(order)
        },
        onReport({ blocks }) {
          for (const block of eachRecord(blocks, BLOCK.length)) timesMs.push(block[BLOCK.busyMs])
          if (timesMs.length >= TIMED_BLOCKS) resolve()
        },
        onLost: (reason) => reject(new Error(reason)),
        onFileEnded: reject,
        onStarted() {},
        onStalled() {},
      }).catch(reject)
    })
  } finally {
    await host.stop()
    await file.close()
  }
  return sharesOf(timesMs, sampleRateHz)
}

/** A new engine's own work, with one block straight after another. */
export function timeBlocksBackToBack({ samples, sampleRateHz }: Sound, { lineup, setup }: Patch): BlockShares {
  const engine = new Engine(sampleRateHz, lineup.lead, setup, { send() {} })
  engine.replaceLineup(lineup)
  const output = new Float32Array(BLOCK_SAMPLES)
  const blockCount = Math.floor(samples.length / BLOCK_SAMPLES)
  const timesMs = Array.from({ length: TIMED_BLOCKS }, (_, block) => {
    const from = (block % blockCount) * BLOCK_SAMPLES
    const input = samples.subarray(from, from + BLOCK_SAMPLES)
    const startMs = performance.now()
    engine.process(input, output)
    return performance.now() - startMs
  })
  return sharesOf(timesMs, sampleRateHz)
}
