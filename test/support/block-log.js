import { BLOCK, BLOCK_SAMPLES, samplesAt } from '#src/stage/audio/records.js'

export const RATE = 48000
export const BLOCK_MS = (1000 * BLOCK_SAMPLES) / RATE

/**
 * A block's record as the audio thread would log it. `voice` and `output` give the sample at each place in the stream.
 */
export function blockRecord(index, { voice = () => 0, output = () => 0, ...fields } = {}) {
  const record = new Float64Array(BLOCK.length)
  for (const [name, value] of Object.entries({ index, startMs: index * BLOCK_MS, ...fields }))
    record[BLOCK[name]] = value
  for (const [place, signal] of [[BLOCK.voice, voice], [BLOCK.left, output], [BLOCK.right, output]]) {
    samplesAt(record, place).set(Array.from({ length: BLOCK_SAMPLES }, (_, n) => signal(index * BLOCK_SAMPLES + n)))
  }
  return record
}
