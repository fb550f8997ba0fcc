import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { MessageChannel, type MessagePort, type Worker } from 'node:worker_threads'
import { clamp } from '../../../dsp/math.js'
import { UserError, messageOf } from '../../../errors.js'
import { OUTPUT_CHANNEL_COUNTS } from '../../../stage/audio/audio-thread.js'
import { packagePath } from '../../files/package-path.js'
import {
  type Direction,
  JACK,
  type OpenableDevice,
  type OpenableDevices,
  chooseDevice,
  findDevices,
} from './device-list.js'
import type { Library } from './library.js'
import { type AudioRequest, type OpenedAudio, PROCESSOR_NAME } from './protocol.js'
import { BLOCK_SAMPLES } from '../../../stage/audio/records.js'

const USUAL_RATE_HZ = 48000
/**
 * The shortest buffering that each system can be trusted with. On Linux that is PulseAudio's, since JACK sets its own.
 */
const USUAL_LATENCY_MS = process.platform === 'darwin' ? 5 : process.platform === 'win32' ? 10 : 40
const LONGEST_BUFFER_SAMPLES = 16384
/** At this rate one block is a gulp of 16 ms, and the time is that of two. */
const GULP_RATE_HZ = 8000
const GULP_SECONDS = 0.03
const GULP_POLL_MS = 4
const [SOUND_OUTPUT, CLICK_OUTPUT] = [0, 1]
const DEFAULT_DEVICE: OpenableDevice = { name: 'default', id: '' }

const NO_DEVICE: Record<Direction, string> = {
  input: 'There is no microphone. Connect one (see "scatsynth devices"), or sing from a recording with --input FILE.',
  output: 'There is no audio output. Connect one (see "scatsynth devices"), or play without sound with --output none.',
}

/** The library takes only powers of two. Input and output get the same, or the input starves. */
function bufferSamplesFor(latencyMs: number, sampleRateHz: number): number {
  return clamp(2 ** Math.round(Math.log2((latencyMs / 1000) * sampleRateHz)), BLOCK_SAMPLES, LONGEST_BUFFER_SAMPLES)
}

/** The first two channels, but for any that the click has to itself. */
function usualChannels(clickChannels: number[] | undefined, channelCount: number): number[] {
  const firstTwo = [1, 2].slice(0, channelCount)
  const free = firstTwo.filter((channel) => !clickChannels?.includes(channel))
  return free.length > 0 ? free : firstTwo
}

function select(
  direction: Direction,
  name: string | undefined,
  { system, inputs, outputs }: OpenableDevices,
): OpenableDevice {
  const devices = direction === 'input' ? inputs : outputs
  if (name === undefined || name === DEFAULT_DEVICE.name) {
    if (devices.length === 0) throw new UserError(NO_DEVICE[direction])
    return system === JACK ? devices[0] : DEFAULT_DEVICE
  }
  const device = chooseDevice(name, devices, direction)
  if (device.pulseVariable) process.env[device.pulseVariable] = device.name
  return device
}

function cannotOpen(direction: Direction, { name }: OpenableDevice, error: unknown): UserError {
  const remedy = `Close any program that has taken it, or choose another with --${direction} (see "scatsynth devices")`
  return new UserError(`Cannot open the audio ${direction} "${name}" (${messageOf(error).trim()}). ${remedy}.`)
}

/** The Web Audio graph: microphone, worklet, output channels. */
export class Graph {
  readonly opened: OpenedAudio
  readonly context: AudioContext
  private readonly input: OpenableDevice | null
  private readonly bufferSamples: number
  private microphone: { stream: MediaStream; source: AudioNode } | undefined

  static async open(library: Library, request: AudioRequest): Promise<Graph> {
    const { input, output, system } = request
    const devices = input || output ? await findDevices(library, (input?.name ?? output?.name) !== undefined) : null
    if (system !== undefined && devices?.system !== system) throw new UserError(`${system} is not running`)
    return new Graph(library, request, devices)
  }

  private constructor(
    private readonly library: Library,
    readonly request: AudioRequest,
    devices: OpenableDevices | null,
  ) {
    this.input = devices && request.input && select('input', request.input.name, devices)
    const output = devices && request.output && select('output', request.output.name, devices)
    const rateHz = (devices ? undefined : request.sampleRateHz) ?? USUAL_RATE_HZ
    this.bufferSamples = bufferSamplesFor(request.latencyMs ?? USUAL_LATENCY_MS, rateHz)
    this.context = output ? this.openOutput(output, rateHz) : this.openSilence(rateHz)
    this.opened = {
      devices,
      inputName: this.input?.name ?? null,
      outputName: output?.name ?? null,
      sampleRateHz: this.context.sampleRate,
      bufferSamples: devices && devices.system !== JACK ? this.bufferSamples : null,
    }
  }

  /** Starts the audio thread, and returns a line to it that works before there is any sound to hold up. */
  async loadWorklet(): Promise<MessagePort> {
    // The library gives a path straight to import(), which Windows reads as a URL. A module that imports a URL works
    // everywhere.
    const url = pathToFileURL(packagePath('dist/src/node/live/audio/worklet.js'))
    await this.context.audioWorklet.addModule(URL.createObjectURL(new Blob([`import ${JSON.stringify(url)}`])))
    const { port1, port2 } = new MessageChannel()
    const { port: thread } = this.context.audioWorklet as unknown as { port: Worker }
    thread.postMessage({ line: port2 }, [port2])
    return port1
  }

  /** Apart from `connect`, so that it can be done while the worklet prepares. */
  async openInput(): Promise<void> {
    if (!this.input) return
    const stream = await this.openMicrophone(this.input)
    this.microphone = { stream, source: this.context.createMediaStreamSource(stream) }
    this.keepRunning(this.microphone.source)
  }

  connect(onError: (error: Error) => void): void {
    const node = new this.library.AudioWorkletNode(this.context, PROCESSOR_NAME, {
      numberOfOutputs: OUTPUT_CHANNEL_COUNTS.length,
      outputChannelCount: OUTPUT_CHANNEL_COUNTS,
    })
    node.onprocessorerror = ({ message }) => onError(new Error(message))
    if (this.request.output) this.connectOutput(node, this.request.output)
    else this.keepRunning(node)
    this.microphone?.source.connect(node)
    if (this.microphone && this.opened.devices?.system === JACK)
      this.emptyQueueOf(this.microphone.stream).catch(onError)
  }

  /** A node that leads nowhere is not run. */
  private keepRunning(node: AudioNode): void {
    node.connect(new this.library.GainNode(this.context, { gain: 0 })).connect(this.context.destination)
  }

  /**
   * While JACK connects the ports, up to three periods of input queue up in the library, and would stay there as delay.
   * A second listener that reads in gulps empties the queue, which then holds the one period that it needs.
   */
  private async emptyQueueOf(microphone: MediaStream): Promise<void> {
    // The sound is on already, and making a context holds this thread for a moment, so that is said first.
    await nextTurn()
    const gulper = this.createContext({ type: 'none' }, GULP_RATE_HZ)
    gulper.createMediaStreamSource(microphone).connect(gulper.destination)
    const untilSeconds = gulper.currentTime + GULP_SECONDS
    while (gulper.currentTime < untilSeconds) await sleep(GULP_POLL_MS)
    await gulper.close()
  }

  /** In seconds. The library rounds up to a power of two, so this is a little less than one. */
  private latencyAt(rateHz: number): number {
    return (0.75 * this.bufferSamples) / rateHz
  }

  private createContext(sinkId: string | { type: 'none' }, rateHz: number): AudioContext {
    // Elsewhere a rate would be set on the device itself, under any sequencer that shares it.
    const sampleRate = process.platform === 'linux' || typeof sinkId !== 'string' ? rateHz : undefined
    return new this.library.AudioContext({
      sinkId,
      latencyHint: this.latencyAt(rateHz),
      sampleRate,
    } as AudioContextOptions)
  }

  private openOutput(device: OpenableDevice, rateHz: number): AudioContext {
    let context: AudioContext
    try {
      context = this.createContext(device.id, rateHz)
    } catch (error) {
      throw cannotOpen('output', device, error)
    }
    const { maxChannelCount } = context.destination
    const { channels = [], clickChannels = [] } = this.request.output ?? {}
    const missing = [...channels, ...clickChannels].find((channel) => channel > maxChannelCount)
    if (missing === undefined) return context
    void context.close()
    const flag = channels.includes(missing) ? '--output-channels' : '--click-channels'
    throw new UserError(`${flag} ${missing}: "${device.name}" offers channels 1 to ${maxChannelCount}.`)
  }

  /**
   * A microphone drifts against a timer, so it is paced by the default output where there is one, which stays silent.
   */
  private openSilence(rateHz: number): AudioContext {
    try {
      if (this.input) return this.createContext(DEFAULT_DEVICE.id, rateHz)
    } catch {
      // There is none, so the timer will have to do.
    }
    return this.createContext({ type: 'none' }, rateHz)
  }

  /** One channel gets both sides of the sound, and more get left and right in turn. The click may have its own. */
  private connectOutput(node: AudioNode, { channels, clickChannels }: NonNullable<AudioRequest['output']>): void {
    const { destination } = this.context
    if (channels === undefined && clickChannels === undefined) {
      node.connect(destination, SOUND_OUTPUT)
      node.connect(destination, CLICK_OUTPUT)
      return
    }
    const soundChannels = channels ?? usualChannels(clickChannels, destination.maxChannelCount)
    destination.channelCount = destination.maxChannelCount
    destination.channelInterpretation = 'discrete'
    const merger = this.context.createChannelMerger(destination.maxChannelCount)
    if (soundChannels.length === 1) node.connect(merger, SOUND_OUTPUT, soundChannels[0] - 1)
    else {
      const sides = node.connect(this.context.createChannelSplitter(2), SOUND_OUTPUT)
      soundChannels.forEach((channel, place) => sides.connect(merger, place % 2, channel - 1))
    }
    for (const channel of clickChannels ?? soundChannels) node.connect(merger, CLICK_OUTPUT, channel - 1)
    merger.connect(destination)
  }

  private async openMicrophone(device: OpenableDevice): Promise<MediaStream> {
    const { sampleRate } = this.context
    const channel = this.request.input?.channel ?? 0
    const audio = {
      sampleRate,
      latency: this.latencyAt(sampleRate),
      ...(device.id !== '' && { deviceId: device.id }),
      ...(channel > 2 && { channelCount: channel }),
    }
    try {
      return await this.library.mediaDevices.getUserMedia({ audio })
    } catch (error) {
      throw cannotOpen('input', device, error)
    }
  }
}
