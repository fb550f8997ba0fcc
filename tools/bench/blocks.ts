// The time that the engine takes over a block of 128 samples, and what it allocates, as on the audio thread.
import { setTimeout } from 'node:timers/promises'
import { getHeapStatistics } from 'node:v8'
import { quantile } from '../../src/dsp/math.js'
import type { Sound } from '../../src/dsp/sound.js'
import { Engine } from '../../src/engine/engine.js'
import { DEFAULT_SETTINGS, type Settings } from '../../src/engine/settings.js'
import { loadInstrument } from '../../src/io/database/load.js'
import { collectGarbage, tuneCompiler } from '../../src/live/audio/compiler.js'
import { rehearse } from '../../src/live/audio/rehearsal.js'
import { NO_NOTES } from '../../src/music/scale.js'

const BLOCK_SAMPLES = 128
/** Enough for the 99.9th percentile to rest on twenty blocks. */
const TIMED_BLOCKS = 20_000
/** Few enough that no collection falls within most stretches, even if the engine allocates. */
const BLOCKS_PER_STRETCH = 500
const STRETCHES = 21
/** Steady state is reached when V8 has compiled even the code that runs once a note: ten minutes of singing. */
const SETTLING_TURNS = 10
/** An audio thread sleeps between blocks. One that never did would lose whole time slices to V8's compiler. */
const PAUSE_MS = 0.3
const NEVER = new Int32Array(new SharedArrayBuffer(4))
/** A device takes at least this long to open, in which V8 finishes compiling what was rehearsed. */
const OPENING_MS = 200

export interface BlockFigures {
  /** Shares of the block's own duration. */
  median: number
  thousandth: number
  worst: number
  bytesPerBlock: number
}

/** Feeds an engine with a voice, round and round. */
class Feeder {
  private readonly blocks: Float32Array[]
  private readonly output = new Float32Array(BLOCK_SAMPLES)
  private next = 0

  constructor(
    voice: Float32Array,
    private readonly engine: Engine,
  ) {
    this.blocks = Array.from({ length: Math.floor(voice.length / BLOCK_SAMPLES) }, (_, index) =>
      voice.slice(index * BLOCK_SAMPLES, (index + 1) * BLOCK_SAMPLES),
    )
  }

  feed(count: number): void {
    for (let fed = 0; fed < count; fed++)
      this.engine.process(this.blocks[this.next++ % this.blocks.length], this.output)
  }
}

function bytesAllocatedBy(work: () => void): number {
  const before = getHeapStatistics().used_heap_size
  work()
  return getHeapStatistics().used_heap_size - before
}

/** Prepares as `play` does, and then times a new engine from its first block. Give each call a process of its own. */
export async function measureBlocks(
  { samples: voice, sampleRateHz }: Sound,
  changes: Partial<Settings>,
): Promise<BlockFigures> {
  const settings = { ...DEFAULT_SETTINGS, ...changes }
  const instrument = await loadInstrument(settings.instrument)
  const sink = { send: (): void => undefined }
  tuneCompiler()
  const feeder = new Feeder(voice, new Engine(sampleRateHz, instrument, settings, sink))
  rehearse(sampleRateHz, instrument, { settings, instrumentId: 0, heldNotes: NO_NOTES, singer: undefined })
  collectGarbage()
  await setTimeout(OPENING_MS)

  const shares = new Float64Array(TIMED_BLOCKS)
  for (let block = 0; block < TIMED_BLOCKS; block++) {
    Atomics.wait(NEVER, 0, 0, PAUSE_MS)
    const startMs = performance.now()
    feeder.feed(1)
    shares[block] = (performance.now() - startMs) / ((1000 * BLOCK_SAMPLES) / sampleRateHz)
  }
  for (let turn = 0; turn < SETTLING_TURNS; turn++) feeder.feed(TIMED_BLOCKS)
  await setTimeout(OPENING_MS)
  const bytesOver = (blocks: number): number =>
    quantile(
      Array.from({ length: STRETCHES }, () => bytesAllocatedBy(() => feeder.feed(blocks))),
      0.5,
    )
  const bytesPerBlock = Math.max(0, bytesOver(BLOCKS_PER_STRETCH) - bytesOver(0)) / BLOCKS_PER_STRETCH
  return {
    median: quantile(shares, 0.5),
    thousandth: quantile(shares, 0.999),
    worst: quantile(shares, 1),
    bytesPerBlock,
  }
}
