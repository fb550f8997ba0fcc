import t from 'tap'
import { TakeReader } from '#src/cli/render/take-reader.js'

/** Reads a take of so many blocks of 4 MiB three times, and says what came of it. */
async function readThrice(blockCount, frameCount) {
  const block = new Float32Array(2 ** 20), seen = { decodings: 0, blocks: 0, progress: 0 }
  async function* monoBlocks() {
    seen.decodings++
    yield* Array(blockCount).fill(block)
  }
  const file = { keep: async () => {}, audio: async () => ({ frameCount, monoBlocks }) }
  const take = await TakeReader.open({ file, progress: (fraction) => (seen.progress = fraction) }, true)
  for (const isLast of [false, false, true]) for await (const read of take.read(isLast)) seen.blocks += read === block
  return seen
}

t.test('a short take is decoded once, and a long one is not held in memory', async (t) => {
  t.same(await readThrice(32), { decodings: 1, blocks: 96, progress: 1 })
  t.match(await readThrice(33), { decodings: 3, blocks: 99 })
  t.match(await readThrice(2, 2 ** 26), { decodings: 3, blocks: 6 }, 'by its header')
})
