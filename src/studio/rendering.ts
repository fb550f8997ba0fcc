/** A result that is made as it is read, so that it is never whole in memory. */
export interface Rendering {
  sampleRateHz: number
  channelCount: number
  /** Each block has an array for each channel, which the next block may overwrite. They can be read once. */
  blocks: Iterable<readonly Float32Array[]>
}

/** About a second: long enough that passing a block on costs nothing beside making it. */
export const BLOCK_SAMPLES = 1 << 16
