import { UserError } from '../../../../../errors.js'
import { BLOCK_SAMPLES } from '../../../../../stage/audio/records.js'
import type { Direction } from '../../protocol.js'
import { DUPLEX_RATE_HZ, type Duplex, type DuplexInput, type DuplexOutput } from '../duplex.js'
import { koffi } from '../koffi.js'
import { NativeReader } from '../native-reader.js'
import { Connection, exchange } from './connection.js'
import {
  type BufferAttributes, CALLBACK, FLOAT32LE, type Pointer, SERVERS_CHOICE, STREAM, STREAM_FLAG, STRUCT, pa,
} from './libpulse.js'

/** One is being played, one is on its way, and two are to spare. */
const LEAST_PERIODS = 4

interface Stream {
  connection: Connection
  stream: Pointer
  channelCount: number
  bytesPerFrame: number
  isPipeWire: boolean
}

/** It is more than was asked for if the device cannot go so low. */
function granted({ stream, bytesPerFrame }: Stream, part: keyof BufferAttributes): number {
  return (koffi.decode(pa.bufferAttributes(stream), STRUCT.buffer) as BufferAttributes)[part] / bytesPerFrame
}

/** For an operation whose end is not waited for. */
function letRun(operation: Pointer | null): void {
  if (operation) pa.operationUnref(operation)
}

function deviceDelaySeconds(stream: Pointer, part: 'sinkUs' | 'sourceUs'): number {
  const timing = pa.timing(stream)
  return timing ? Number((koffi.decode(timing, STRUCT.timing) as Record<typeof part, number>)[part]) / 1e6 : 0
}

/** Each stream has its own connection: PipeWire holds input back while any other message to the client waits. */
export class PulseDuplex implements Duplex {
  private readonly streams: Stream[] = []

  openInput(deviceId: string, bufferSamples: number): DuplexInput {
    const opened = this.open('input', deviceId, bufferSamples)
    const { connection, stream, channelCount, bytesPerFrame, isPipeWire } = opened
    const reader = new NativeReader(channelCount, pa.copy)
    const [address, byteCount]: [(Pointer | null)[], number[]] = [[null], [0]]
    const periodSamples = granted(opened, 'fragsize')
    return {
      channelCount,
      periodSamples,
      // PipeWire hands a period over one cycle after it has had it.
      delaySeconds: () => deviceDelaySeconds(stream, 'sourceUs') + (isPipeWire ? periodSamples / DUPLEX_RATE_HZ : 0),
      read: (queue) => {
        while (connection.check(pa.peek(stream, address, byteCount)) === 0 && byteCount[0] > 0) {
          reader.read(address[0], byteCount[0] / bytesPerFrame, queue)
          pa.drop(stream)
        }
      },
    }
  }

  openOutput(deviceId: string, bufferSamples: number): DuplexOutput {
    const opened = this.open('output', deviceId, bufferSamples)
    const { connection, stream, channelCount, bytesPerFrame, isPipeWire } = opened
    const periodSamples = granted(opened, 'minreq')
    const output = {
      channelCount,
      periodSamples,
      bufferSamples: granted(opened, 'tlength'),
      // PulseAudio plays in portions of any size, and asks for more only once a whole period is missing.
      doubtSamples: isPipeWire ? 0 : periodSamples,
      underrunCount: 0,
      delaySeconds: (): number =>
        (output.bufferSamples - output.doubtSamples) / DUPLEX_RATE_HZ + deviceDelaySeconds(stream, 'sinkUs'),
      room: () => connection.check(pa.writableBytes(stream)) / bytesPerFrame,
      write: (samples: Float32Array) => connection.check(pa.write(stream, samples, samples.byteLength, null, 0, 0)),
    }
    // After a stall PipeWire may believe that it holds more than it does, and so run dry for good.
    const recount = (): void => {
      const heldSamples = Math.max(1, output.bufferSamples - output.room())
      letRun(pa.flush(stream, null, null))
      output.write(new Float32Array(heldSamples * channelCount))
    }
    const callback = (action: () => unknown): Pointer => koffi.register(action, CALLBACK.notify)
    pa.onUnderflow(stream, callback(() => output.underrunCount++), null)
    pa.onBufferChange(stream, callback(() => (output.bufferSamples = granted(opened, 'tlength'))), null)
    return isPipeWire ? Object.assign(output, { recount }) : output
  }

  start(): void {
    for (const { stream } of this.streams) letRun(pa.cork(stream, 0, null, null))
  }

  wait(): void {
    exchange()
    for (const { stream } of this.streams)
      if (pa.streamState(stream) !== STREAM.ready) throw new UserError('The device or its sound server has gone.')
  }

  close(): void {
    for (const { connection } of this.streams) connection.close()
  }

  /** The stream has the device's own channels, so that the server mixes none of them together. */
  private open(direction: Direction, deviceId: string, bufferSamples: number): Stream {
    const connection = new Connection()
    const { channelMap } = connection.device(direction, deviceId)
    const format = { format: FLOAT32LE, rate: DUPLEX_RATE_HZ, channels: channelMap.channels }
    const stream = pa.streamNew(connection.context, direction === 'input' ? 'Voice' : 'Instrument', format, channelMap)
    if (!stream) throw connection.error()

    const bytesPerFrame = Float32Array.BYTES_PER_ELEMENT * format.channels
    const period = bytesPerFrame * Math.max(BLOCK_SAMPLES, 2 ** Math.floor(Math.log2(bufferSamples / LEAST_PERIODS)))
    // With no prebuffer the output never pauses: what comes late is skipped, and does not delay all that follows.
    const tlength = bytesPerFrame * bufferSamples
    const wanted = { maxlength: SERVERS_CHOICE, tlength, prebuf: 0, minreq: period, fragsize: period }
    // A named device that is unplugged must not give way to the computer's own microphone and speakers, which howl.
    const { startCorked, autoTimingUpdate, earlyRequests, dontMove } = STREAM_FLAG
    const flags = startCorked | autoTimingUpdate | earlyRequests | (deviceId ? dontMove : 0)
    const opening = [stream, deviceId || null, wanted, flags]
    connection.check(direction === 'input' ? pa.connectRecord(...opening) : pa.connectPlayback(...opening, null, null))
    connection.until(() => pa.streamState(stream) >= STREAM.ready)
    if (pa.streamState(stream) >= STREAM.failed) throw connection.error()
    const isPipeWire = connection.system() === 'PipeWire'
    const opened = { connection, stream, channelCount: format.channels, bytesPerFrame, isPipeWire }
    this.streams.push(opened)
    return opened
  }
}
