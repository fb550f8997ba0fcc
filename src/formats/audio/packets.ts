// What the compressed formats share: packets become blocks, damage becomes silence, and the encoder's delay goes.
import { joinSamples } from '../../dsp/sound.js'
import { type AudioLayout, PARTLY_DAMAGED, type Warn, finiteSample } from './stream.js'

const BLOCK_FRAMES = 16384
/** A longer jump in position is a new time base, not lost audio. */
export const LONGEST_GAP_SECONDS = 600

export interface PacketDecoder extends AudioLayout {
  /** How many frames a packet usually holds. */
  readonly packetFrames: number
  /** Returns a new array for each channel. Throws a RangeError for a packet that makes no sense. */
  decode(packet: Uint8Array): Float32Array[]
}

/** For a decoder: the packet is damaged unless this holds. */
export function ensure(condition: unknown): asserts condition {
  if (!condition) throw new RangeError('The packet is malformed')
}

/** The result, or undefined if the data was malformed. */
export function unlessMalformed<Result>(parse: () => Result): Result | undefined {
  try {
    return parse()
  } catch (error) {
    if (error instanceof RangeError) return undefined
    throw error
  }
}

/** Scales the samples in place. What cannot be sound becomes silence. */
export function scaleFinite(samples: Float32Array, gain: number): Float32Array {
  for (let n = 0; n < samples.length; n++) samples[n] = finiteSample(gain * samples[n])
  return samples
}

export function* silence(frameCount: number, channelCount: number): Generator<Float32Array[]> {
  for (let left = frameCount; left > 0; left -= BLOCK_FRAMES) {
    yield Array.from({ length: channelCount }, () => new Float32Array(Math.min(left, BLOCK_FRAMES)))
  }
}

/** A bad packet between good ones becomes silence, so that what follows stays in time. */
export async function* decodePackets(
  packets: AsyncIterable<Uint8Array>, decoder: PacketDecoder, warn: Warn,
): AsyncGenerator<Float32Array[]> {
  let lostFrames = 0
  for await (const packet of packets) {
    const channels = unlessMalformed(() => decoder.decode(packet))
    if (channels) {
      if (lostFrames > 0) yield* silence(lostFrames, decoder.channelCount)
      lostFrames = 0
      yield channels
    } else {
      warn(PARTLY_DAMAGED)
      lostFrames += decoder.packetFrames
    }
  }
}

/** The part of the decoded audio that was the recording. A reader may set `endFrame` once it knows it. */
export interface FrameSpan {
  startFrame: number
  endFrame: number
}

/** Keeps the span of the pieces, and joins them into blocks that are worth a trip through the rest of the program. */
export async function* blocksWithin(
  span: FrameSpan, pieces: AsyncIterable<Float32Array[]>,
): AsyncGenerator<Float32Array[]> {
  let held: Float32Array[][] = []
  let heldFrames = 0, position = 0
  const joined = (): Float32Array[] => held[0].map((_, index) => joinSamples(held.map((piece) => piece[index])))
  for await (const piece of pieces) {
    const [from, to] = [Math.max(0, span.startFrame - position), Math.min(piece[0].length, span.endFrame - position)]
    position += piece[0].length
    if (to <= from) continue
    held.push(piece.map((channel) => channel.subarray(from, to)))
    heldFrames += to - from
    if (heldFrames < BLOCK_FRAMES) continue
    yield joined()
    held = []
    heldFrames = 0
  }
  if (heldFrames > 0) yield joined()
}
