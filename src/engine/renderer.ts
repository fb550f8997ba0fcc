import { fitKit } from '../drums/fit.js'
import type { Kit } from '../drums/kit.js'
import { SungRange } from '../instrument/range.js'
import type { Part } from '../player/part.js'
import type { Note } from '../score/score.js'
import { OfflineEngine, type Performance } from './offline-engine.js'
import { TrackPlayer } from './track-player.js'

export interface TakePerformance extends Omit<Performance, 'playsNotes'> {
  /** The take's own notes, to be played in place of following the voice. The voice is still there for the mix. */
  part?: Part
  /** The voice plays drums with it as it is heard or, beside a `part`, these `hits` are played. */
  kit?: Kit
  hits?: readonly Note[]
  /** Leaves the engine's delay in, as a performer would hear it. */
  asLive?: boolean
}

/** Plays a recorded voice through the engine, a block at a time. The output is as long as the input. */
export class Renderer {
  readonly sungRange = new SungRange()
  private readonly engine: OfflineEngine
  private readonly delaySamples: number
  private skippedSamples = 0

  constructor(sampleRateHz: number, performance: TakePerformance, private readonly channelCount: 1 | 2 = 1) {
    const { part, kit, hits, asLive } = performance
    const engine = new OfflineEngine(sampleRateHz, { ...performance, playsNotes: part !== undefined }, 1, true)
    const delaySeconds = asLive ? 0 : engine.delaySeconds
    this.engine = engine
    this.delaySamples = Math.round(delaySeconds * sampleRateHz)
    engine.chartSeconds = -delaySeconds
    engine.onFrame = () => {
      this.sungRange.add(engine.status)
      engine.followChart()
    }
    if (hits) engine.setHits(hits)
    else if (kit) engine.setKit(fitKit(kit, sampleRateHz))
    if (part === undefined) return
    const player = new TrackPlayer(engine)
    player.setPart(part)
    player.seek(-delaySeconds)
  }

  /** Overwrites the block, and returns the part of each channel that is output. */
  process(block: Float32Array): Float32Array[] {
    const channels = this.channelCount === 1 ? [block] : [block, new Float32Array(block.length)]
    this.engine.process(block, block, channels.at(1))
    const skipped = Math.min(block.length, this.delaySamples - this.skippedSamples)
    this.skippedSamples += skipped
    return channels.map((channel) => channel.subarray(skipped))
  }

  /** The rest of the output, once the input has ended. */
  finish(): Float32Array[] {
    return this.process(new Float32Array(this.delaySamples))
  }
}

/** A whole recording at once, in mono. */
export function renderSamples(samples: Float32Array, sampleRateHz: number, performance: TakePerformance): Float32Array {
  const renderer = new Renderer(sampleRateHz, performance)
  const output = Float32Array.from(samples)
  const [body] = renderer.process(output)
  output.set(body)
  output.set(renderer.finish()[0], body.length)
  return output
}
