import { BLOCK, BLOCK_SAMPLES } from '#src/stage/audio/records.js'

export const RATE = 48000
export const BLOCK_MS = (1000 * BLOCK_SAMPLES) / RATE

/**
 * A block's record as the audio thread would log it. `voice` and `output` give the sample at each place in the stream.
 */
export function blockRecord(index, { voice = () => 0, output = () => 0, ...fields } = {}) {
  const record = new Float64Array(BLOCK.length)
  for (const [name, value] of Object.entries({ index, startMs: index * BLOCK_MS, ...fields }))
    record[BLOCK[name]] = value
  for (let n = 0; n < BLOCK_SAMPLES; n++) {
    record[BLOCK.voice + n] = voice(index * BLOCK_SAMPLES + n)
    record[BLOCK.left + n] = record[BLOCK.right + n] = output(index * BLOCK_SAMPLES + n)
  }
  return record
}
