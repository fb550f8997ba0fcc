import { Zip, ZipPassThrough } from 'fflate'
import { UserError } from '../../errors.js'

/** A zip's sizes and offsets have 32 bits. The margin is for its list of files. */
const LARGEST_BYTES = 2 ** 32 - 2 ** 20
/** What is held in memory at a time. A browser may move a Blob to disk. */
const PIECE_BYTES = 2 ** 24

export async function* piecesOf(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += PIECE_BYTES) {
    yield new Uint8Array(await blob.slice(at, at + PIECE_BYTES).arrayBuffer())
  }
}

/** Files of sound, which hardly shrinks, so they are only stored. Each is read when its turn comes. */
export async function zipOf(files: readonly [name: string, content: AsyncIterable<Uint8Array>][]): Promise<Blob> {
  const [blobs, pieces]: BlobPart[][] = [[], []]
  let [byteCount, blobbedCount] = [0, 0]
  const zip = new Zip((_, bytes) => pieces.push(bytes))
  for (const [name, content] of files) {
    const file = new ZipPassThrough(name)
    zip.add(file)
    for await (const piece of content) {
      if ((byteCount += piece.length) > LARGEST_BYTES) throw new UserError('That is over the 4 GB that a zip holds.')
      file.push(piece)
      if (byteCount - blobbedCount < PIECE_BYTES) continue
      blobs.push(new Blob(pieces.splice(0)))
      blobbedCount = byteCount
    }
    file.push(new Uint8Array(), true)
  }
  zip.end()
  return new Blob([...blobs, ...pieces])
}
