// The sound of an MP4, MOV, WebM or Matroska file. Mediabunny finds the packets; here they are decoded and put in time.
import {
  CustomSource, type EncodedPacket, EncodedPacketSink, Input, type InputAudioTrack, LogLevel, Logging, MATROSKA, MP4,
  QTFF, WEBM,
} from 'mediabunny'
import { UserError } from '../../../errors.js'
import type { ByteReader } from '../byte-reader.js'
import { LONGEST_GAP_SECONDS, blocksWithin, silence } from '../packets.js'
import { type AudioStream, FormatError, PARTLY_DAMAGED, type Warn, checkLayout, damaged } from '../stream.js'
import { type TrackDecoder, openTrack } from './movie-codecs.js'

/** Matroska rounds its times to a millisecond, and a time may be the difference of two. */
const ROUNDING_SECONDS = 0.0015
/** A recorder's clock jitters by less. A packet that comes later than this follows lost sound. */
const LEAST_GAP_SECONDS = 0.03

// Its console warnings would break the rule of one line for each problem.
Logging.level = LogLevel.Silent

/** Silence, and then the stretch of a track's decoded sound that is the recording. */
export interface Cut {
  pauseSeconds: number
  startSeconds: number
  endSeconds: number
}

/** What an MP4's own boxes say of the track with this id. */
export interface TrackFacts {
  cutOf(id: number): Cut | undefined
  sampleEntryOf(id: number): Uint8Array
}

/** Mediabunny throws plain errors at what it cannot parse. Those of reading the bytes pass through it. */
function rethrow(error: unknown): never {
  const isOurs = error instanceof FormatError || error instanceof UserError || error instanceof DOMException
  throw isOurs ? error : damaged('its structure is malformed')
}

/** The default sound track, or else the first that can be decoded. */
async function chooseTrack(
  input: Input, warn: Warn, facts?: TrackFacts,
): Promise<{ track: InputAudioTrack; decoder: TrackDecoder }> {
  let refusal: FormatError | undefined
  const sortBy = async (track: InputAudioTrack): Promise<number> => ((await track.getDisposition()).default ? 0 : 1)
  for (const track of await input.getAudioTracks({ sortBy })) {
    try {
      const decoder = await openTrack(track, facts?.sampleEntryOf(track.id))
      if (refusal) warn('has a main sound track that scatsynth does not read. Using the next.')
      return { track, decoder }
    } catch (error) {
      if (!(error instanceof FormatError)) throw error
      refusal ??= error
    }
  }
  throw refusal ?? new FormatError('has no sound track. Give it a recording with sound.')
}

/**
 * The time of the first decoded sample, reckoned back from the second packet. The first may give no sound, as in
 * Vorbis, or be stretched by a writer that has no other way to delay a track.
 * @param decoder One that is not used again.
 */
async function soundStartSeconds(track: InputAudioTrack, decoder: TrackDecoder): Promise<number> {
  const sink = new EncodedPacketSink(track)
  const first = await sink.getFirstPacket()
  const second = first && (await sink.getNextPacket(first))
  if (!second) return first?.timestamp ?? 0
  return second.timestamp - (decoder.decodeRun([first.data])?.[0].length ?? 0) / decoder.sampleRateHz
}

/** For a file that states no cut: sound that starts after the picture waits, and otherwise the encoder's delay goes. */
async function cutByTimes(input: Input, track: InputAudioTrack, facts?: TrackFacts): Promise<Cut> {
  const decoder = await openTrack(track, facts?.sampleEntryOf(track.id))
  const soundSeconds = await soundStartSeconds(track, decoder)
  const pictureSeconds = (await (await input.getPrimaryVideoTrack())?.getFirstTimestamp()) ?? Infinity
  const lateSeconds = soundSeconds - Math.max(0, pictureSeconds)
  if (lateSeconds > ROUNDING_SECONDS) return { pauseSeconds: lateSeconds, startSeconds: 0, endSeconds: Infinity }
  // What lies before 0 is not for playing. Where that is just the delay, the codec knows it to the sample.
  const delaySeconds = decoder.delayFrames / decoder.sampleRateHz
  const startSeconds = -soundSeconds > delaySeconds + ROUNDING_SECONDS ? -soundSeconds : delaySeconds
  return { pauseSeconds: 0, startSeconds, endSeconds: Infinity }
}

/** Lost sound is most likely a whole number of packets, which is more exact than the times. */
function lostFrames(lostSeconds: number, packetFrames: number, sampleRateHz: number): number {
  if (!(lostSeconds < LONGEST_GAP_SECONDS)) return 0
  const frames = Math.round(lostSeconds * sampleRateHz), whole = packetFrames * Math.round(frames / packetFrames)
  return Math.abs(whole - frames) <= ROUNDING_SECONDS * sampleRateHz ? whole : frames
}

async function* runsOf(track: InputAudioTrack, runPackets: number): AsyncGenerator<EncodedPacket[]> {
  const sink = new EncodedPacketSink(track)
  let run: EncodedPacket[] = []
  try {
    for (let packet = await sink.getFirstPacket(); packet; packet = await sink.getNextPacket(packet)) {
      if (run.push(packet) < runPackets) continue
      yield run
      run = []
    }
  } catch (error) {
    rethrow(error)
  }
  if (run.length > 0) yield run
}

/** Packets that are bad or missing become silence, so that what follows stays in time. */
async function* decodeTrack(track: InputAudioTrack, decoder: TrackDecoder, warn: Warn): AsyncGenerator<Float32Array[]> {
  const { sampleRateHz, channelCount } = decoder
  let dueSeconds: number | undefined, lostSeconds = 0, runCount = 0
  for await (const run of runsOf(track, decoder.runPackets)) {
    const gapSeconds = run[0].timestamp - (dueSeconds ?? run[0].timestamp)
    // A gap after the first packet only delays the track, which its cut allows for.
    if (runCount++ > 1 && gapSeconds > LEAST_GAP_SECONDS) {
      warn('has gaps in its sound. They are left silent.')
      lostSeconds += gapSeconds
    }
    const channels = decoder.decodeRun(run.map(({ data }) => data))
    const seconds = channels ? channels[0].length / sampleRateHz : run.reduce((sum, { duration }) => sum + duration, 0)
    dueSeconds = run[0].timestamp + seconds
    if (channels) {
      if (lostSeconds > 0) yield* silence(lostFrames(lostSeconds, channels[0].length, sampleRateHz), channelCount)
      lostSeconds = 0
      yield channels
    } else {
      warn(PARTLY_DAMAGED)
      lostSeconds += seconds
    }
  }
}

/** @param reader Seekable. */
export async function readMovie(reader: ByteReader, warn: Warn, facts?: TrackFacts): Promise<AudioStream> {
  const size = reader.size ?? 0
  let readBytes = 0
  const source = new CustomSource({
    getSize: () => size,
    read: (start, end) => reader.readAt((readBytes = start), end - start),
    prefetchProfile: 'fileSystem',
    // A read ahead that fails is made again when its bytes are needed.
    handleUnhandledError: () => undefined,
  })
  const input = new Input({ source, formats: [MP4, QTFF, WEBM, MATROSKA] })
  const { track, decoder } = await chooseTrack(input, warn, facts).catch(rethrow)
  checkLayout(decoder)
  const { sampleRateHz, channelCount } = decoder
  const cut = facts?.cutOf(track.id) ?? (await cutByTimes(input, track, facts).catch(rethrow))
  const [pauseFrames, startFrame, endFrame] = [
    cut.pauseSeconds < LONGEST_GAP_SECONDS ? cut.pauseSeconds : 0, cut.startSeconds, cut.endSeconds,
  ].map((seconds) => Math.round(seconds * sampleRateHz))

  async function* blocks(): AsyncGenerator<Float32Array[]> {
    let waitFrames = pauseFrames
    for await (const block of blocksWithin({ startFrame, endFrame }, decodeTrack(track, decoder, warn))) {
      // Only now, so that a pause before nothing is not taken for audio.
      yield* silence(waitFrames, channelCount)
      waitFrames = 0
      yield block
    }
  }
  const frameCount = endFrame < Infinity ? pauseFrames + endFrame - startFrame : undefined
  return { sampleRateHz, channelCount, frameCount, blocks: blocks(), fractionRead: () => readBytes / size }
}
