import { BLOCK_SAMPLES } from '../../../../../stage/audio/records.js'
import type { Direction } from '../../protocol.js'
import { DUPLEX_RATE_HZ, type Duplex, type DuplexInput, type DuplexOutput, LONGEST_WAIT_MS } from '../duplex.js'
import { koffi } from '../koffi.js'
import { NativeReader } from '../native-reader.js'
import { IN_PROCESS, type ComMethod, type ComPointer, free, guid, method, resultOf } from './com.js'
import { endpointOf } from './endpoints.js'

const AUDIO_CLIENT = guid('1cb9ad4c-dbfa-4c32-b178-c2f568a703b2')
const SERVICE: Record<Direction, Buffer> = {
  input: guid('c8adbd64-e71e-48a0-a4de-185c395cd317'),
  output: guid('f294acfc-3146-4483-a7bf-addca7c260e2'),
}
const SHARED_MODE = 0
/** Signal an event each period, and convert from the device's rate with the better of Windows' two resamplers. */
const STREAM_FLAGS = 0x00040000 + 0x80000000 + 0x08000000
const SILENT_PACKET = 0x2
/** Windows counts time in steps of 100 ns. */
const STEPS_PER_SAMPLE = 1e7 / DUPLEX_RATE_HZ
/** Room beyond what is kept filled. It adds no delay, and lets the microphone outlast a short stall. */
const SPARE_SAMPLES = DUPLEX_RATE_HZ / 5
const EXTENSIBLE_TAG = 0xfffe
const FLOAT_SAMPLES = guid('00000003-0000-0010-8000-00aa00389b71')

const PLAIN_FORMAT = {
  tag: 'uint16_t', channelCount: 'uint16_t', rateHz: 'uint32_t', bytesPerSecond: 'uint32_t',
  bytesPerFrame: 'uint16_t', bits: 'uint16_t', extraBytes: 'uint16_t',
}
const WAVEFORMATEX = koffi.pack(PLAIN_FORMAT)
const WAVEFORMATEXTENSIBLE = koffi.pack('WAVEFORMATEXTENSIBLE', {
  ...PLAIN_FORMAT, validBits: 'uint16_t', speakers: 'uint32_t', encoding: koffi.array('uint8_t', FLOAT_SAMPLES.length),
})

const kernel32 = koffi.load('kernel32.dll')
const createEvent = kernel32.func('void * __stdcall CreateEventW(void *, int isManual, int isSet, void *name)')
const waitFor = kernel32.func('uint32_t __stdcall WaitForMultipleObjects(uint32_t, void **, int all, uint32_t ms)')
const copy: ComMethod = koffi.load('ntdll.dll').func('void __stdcall RtlMoveMemory(void *to, void *from, size_t)')
const joinTask = koffi.load('avrt.dll').func('void * __stdcall AvSetMmThreadCharacteristicsW(str16, uint32_t *)')

type Format = Record<keyof typeof PLAIN_FORMAT | 'validBits' | 'speakers', number> & { encoding: number[] }

interface Stream {
  client: ComPointer
  /** An IAudioCaptureClient or an IAudioRenderClient. */
  service: ComPointer
  channelCount: number
  periodSamples: number
}

/** Floats at our own rate, on the channels that Windows mixes for this device. */
function formatFor(client: ComPointer): Format {
  const getMixFormat = method(client, 8, '_Out_ void **')
  const mix = resultOf(getMixFormat)
  const { tag, channelCount } = koffi.decode(mix, WAVEFORMATEX) as Format
  const { speakers = 0 } = (tag === EXTENSIBLE_TAG ? koffi.decode(mix, WAVEFORMATEXTENSIBLE) : {}) as Partial<Format>
  free(mix)
  const bytesPerFrame = Float32Array.BYTES_PER_ELEMENT * channelCount
  return {
    tag: EXTENSIBLE_TAG, channelCount, rateHz: DUPLEX_RATE_HZ, bytesPerSecond: DUPLEX_RATE_HZ * bytesPerFrame,
    bytesPerFrame, bits: 32, extraBytes: WAVEFORMATEXTENSIBLE.size - WAVEFORMATEX.size,
    validBits: 32, speakers, encoding: [...FLOAT_SAMPLES],
  }
}

/** A capture and a render stream in shared mode, so that other programs keep their sound. */
export class WasapiDuplex implements Duplex {
  private readonly clients: ComPointer[] = []
  private readonly events: ComPointer[] = []

  openInput(deviceId: string): DuplexInput {
    const { service, channelCount, periodSamples } = this.open('input', deviceId, SPARE_SAMPLES)
    const getBuffer = method(service, 3, '_Out_ void **, uint32_t *, uint32_t *, void *, void *')
    const releaseBuffer = method(service, 4, 'uint32_t')
    const getNextPacketSize = method(service, 5, 'uint32_t *')
    const reader = new NativeReader(channelCount, copy)
    const [count, flags] = [new Uint32Array(1), new Uint32Array(1)]
    const address: (ComPointer | null)[] = [null]
    return {
      channelCount,
      periodSamples,
      // A sample waits half a period on average, beyond what the output's buffer accounts for.
      delaySeconds: () => periodSamples / 2 / DUPLEX_RATE_HZ,
      read: (queue) => {
        for (getNextPacketSize(count); count[0] > 0; getNextPacketSize(count)) {
          getBuffer(address, count, flags, null, null)
          reader.read(flags[0] & SILENT_PACKET ? null : address[0], count[0], queue)
          releaseBuffer(count[0])
        }
      },
    }
  }

  openOutput(deviceId: string, wanted: number): DuplexOutput {
    const { client, service, channelCount, periodSamples } = this.open('output', deviceId, wanted + SPARE_SAMPLES)
    const getCurrentPadding = method(client, 6, 'uint32_t *')
    const getBuffer = method(service, 3, 'uint32_t, _Out_ void **')
    const releaseBuffer = method(service, 4, 'uint32_t, uint32_t')
    // The mixer takes a whole period at once, and only whole blocks are written.
    const bufferSamples = Math.max(wanted, periodSamples + BLOCK_SAMPLES)
    const [padding, address] = [new Uint32Array(1), [null]]
    return {
      channelCount,
      periodSamples,
      bufferSamples,
      doubtSamples: 0,
      // Windows does not say. The input that piles up meanwhile shows it, and so does the clock.
      underrunCount: 0,
      // The mixer works a period ahead, and what it takes is played over the next.
      delaySeconds: () => (bufferSamples + 1.5 * periodSamples) / DUPLEX_RATE_HZ,
      room: () => {
        getCurrentPadding(padding)
        return bufferSamples - padding[0]
      },
      write: (samples) => {
        getBuffer(BLOCK_SAMPLES, address)
        copy(address[0], samples, samples.byteLength)
        releaseBuffer(BLOCK_SAMPLES, 0)
      },
    }
  }

  start(): void {
    // Windows runs a thread of this task before all ordinary ones.
    joinTask('Pro Audio', new Uint32Array(1))
    for (const start of this.clients.map((client) => method(client, 10))) start()
  }

  wait(): void {
    waitFor(this.events.length, this.events, 0, LONGEST_WAIT_MS)
  }

  close(): void {
    for (const stop of this.clients.map((client) => method(client, 11))) stop()
  }

  private open(direction: Direction, deviceId: string, capacitySamples: number): Stream {
    const activate = method(endpointOf(direction, deviceId), 3, 'void *, uint32_t, void *, _Out_ void **')
    const client = resultOf(activate, AUDIO_CLIENT, IN_PROCESS, null)
    const initialize = method(client, 3, 'int, uint32_t, int64_t, int64_t, WAVEFORMATEXTENSIBLE *, void *')
    const getDevicePeriod = method(client, 9, 'int64_t *, void *')
    const setEventHandle = method(client, 13, 'void *')
    const getService = method(client, 14, 'void *, _Out_ void **')

    const [format, periodSteps] = [formatFor(client), new BigInt64Array(1)]
    const event = createEvent(null, 0, 0, null) as ComPointer
    initialize(SHARED_MODE, STREAM_FLAGS, Math.round(capacitySamples * STEPS_PER_SAMPLE), 0, format, null)
    getDevicePeriod(periodSteps, null)
    setEventHandle(event)
    this.clients.push(client)
    this.events.push(event)
    const periodSamples = Math.round(Number(periodSteps[0]) / STEPS_PER_SAMPLE)
    const service = resultOf(getService, SERVICE[direction])
    return { client, service, channelCount: format.channelCount, periodSamples }
  }
}
