import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

const FLAGS = [
  // The whole core is optimised before its first block, and not function by function as each is needed.
  '--no-liftoff',
  '--no-wasm-lazy-compilation',
  // Each block finds the caches cold, so short code is faster than unrolled code.
  '--no-wasm-loop-unrolling',
  '--no-wasm-loop-peeling',
  // The little JavaScript around the core is never interpreted, and is not thrown away when it has not run for a while.
  '--always-sparkplug',
  '--no-flush-bytecode',
  // The collector never waits for a helper thread, and never starts a full collection just because all is quiet.
  '--no-parallel-scavenge',
  '--no-memory-reducer',
  // Almost nothing survives on the audio thread, so a larger nursery than this, in MB, would only take memory.
  '--max-semi-space-size=2',
]

/**
 * Sets V8 up for real-time work, in the whole process. Call it before the engine's thread starts or its code first
 * runs.
 */
export function tuneCompiler(): void {
  for (const flag of FLAGS) setFlagsFromString(flag)
}

/** A full collection now, so that the garbage of starting up does not bring one on in the first song. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc')
  runInNewContext('gc()')
}
