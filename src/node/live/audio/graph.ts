import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { MessageChannel, type MessagePort } from 'node:worker_threads'
import { clamp } from '../../../dsp/math.js'
import { UserError } from '../../../errors.js'
import { OUTPUT_CHANNEL_COUNTS } from '../../../stage/audio/audio-thread.js'
import { BLOCK_SAMPLES } from '../../../stage/audio/records.js'
import { packagePath } from '../../files/package-path.js'
import type { Backend, DeviceReport } from './backend.js'
import { type Routing, routingOf } from './channels.js'
import { type Choice, cannotOpen } from './device-choice.js'
import { DEFAULT_DEVICE, JACK, type OpenableDevice } from './device-list.js'
import { type AudioLibrary, loadLibrary } from './library.js'
import { matchRealTime } from './priority.js'
import { type AudioRequest, type Direction, type OpenedAudio, PROCESSOR_NAME } from './protocol.js'

const USUAL_RATE_HZ = 48000
/** The shortest buffering that Core Audio and ALSA can be trusted with. JACK sets its own. */
const USUAL_LATENCY_MS = process.platform === 'darwin' ? 5 : 40
/** Core Audio would set a rate that is asked for on the device itself, under any sequencer that shares it. */
const MAY_ASK_FOR_RATE = process.platform !== 'darwin'
const LONGEST_BUFFER_SAMPLES = 16384
/**
 * The library does not tell the input's delay. One delivery fills and its queue holds another on average, and ALSA's
 * are a quarter of a buffer each.
 */
const INPUT_BUFFERS = process.platform === 'darwin' ? 2 : 0.5
/** At this rate one block is a gulp of 16 ms, and the time is that of two. */
const GULP_RATE_HZ = 8000
const GULP_SECONDS = 0.03
const GULP_POLL_MS = 4
const [SOUND_OUTPUT, CLICK_OUTPUT] = [0, 1]

/** The library takes only powers of two. Input and output get the same, or the input starves. */
function bufferSamplesFor(latencyMs: number): number {
  return clamp(2 ** Math.round(Math.log2((latencyMs / 1000) * USUAL_RATE_HZ)), BLOCK_SAMPLES, LONGEST_BUFFER_SAMPLES)
}

/** A sound server's device that is paired with one of ALSA's own is reached through ALSA's plug-in for the server. */
function reachable(direction: Direction, { devices, [direction]: device }: Choice): OpenableDevice | null {
  if (!device?.duplex || device.id === '') return device
  const plugIn = devices?.[`${direction}s`].find(({ name }) => name === 'pulse')
  if (!plugIn)
    throw new UserError(`--${direction} "${device.name}" is the sound server's. Choose the other device from it too.`)
  process.env[direction === 'input' ? 'PULSE_SOURCE' : 'PULSE_SINK'] = device.id
  return { ...device, id: plugIn.id }
}

/** The Web Audio library's graph, for JACK, ALSA and Core Audio: microphone, worklet, output channels. */
export class Graph implements Backend {
  readonly opened: OpenedAudio
  readonly line: MessagePort
  private readonly workletsEnd: MessagePort
  private readonly context: AudioContext
  private readonly input: OpenableDevice | null
  private readonly routing: Routing | null
  private readonly bufferSamples: number
  private microphone: MediaStream | undefined
  /** The library's figure swings with the buffer's fill. */
  private mostOutputSeconds = 0

  static async open(request: AudioRequest, choice: Choice): Promise<Graph> {
    const graph = new Graph(await loadLibrary(), request, choice)
    await graph.loadWorklet()
    return graph
  }

  private constructor(
    private readonly library: AudioLibrary,
    readonly request: AudioRequest,
    choice: Choice,
  ) {
    const { devices } = choice
    const output = reachable('output', choice)
    this.input = reachable('input', choice)
    this.bufferSamples = bufferSamplesFor(request.latencyMs ?? USUAL_LATENCY_MS)
    this.context = output ? this.openOutput(output) : this.openSilence()
    try {
      this.routing = output && routingOf(request.output, output.name, this.context.destination.maxChannelCount)
    } catch (error) {
      void this.context.close()
      throw error
    }
    this.opened = {
      devices,
      inputName: this.input?.name ?? null,
      outputName: output?.name ?? null,
      sampleRateHz: this.context.sampleRate,
      bufferSamples: devices?.system === JACK ? null : this.bufferSamples,
    }
    const { port1, port2 } = new MessageChannel()
    this.line = port1
    this.workletsEnd = port2
  }

  async start(prepared: Promise<unknown>, onError: (error: Error) => void): Promise<void> {
    const [source] = await Promise.all([this.input && this.openInput(this.input), prepared])
    const node = new this.library.AudioWorkletNode(this.context, PROCESSOR_NAME, {
      numberOfOutputs: OUTPUT_CHANNEL_COUNTS.length,
      outputChannelCount: OUTPUT_CHANNEL_COUNTS,
    })
    node.onprocessorerror = ({ message }) => onError(new Error(message))
    if (this.routing) this.connectOutput(node, this.routing)
    else this.keepRunning(node)
    source?.connect(node)
    if (this.opened.devices?.system === JACK) this.emptyInputQueue().catch(onError)
  }

  raiseThread(threadId: string): void {
    matchRealTime(threadId)
  }

  report(): DeviceReport {
    const { bufferSamples, sampleRateHz } = this.opened
    const outputDelaySeconds = (this.mostOutputSeconds = Math.max(this.mostOutputSeconds, this.context.outputLatency))
    // JACK's input is as late as its output.
    if (bufferSamples === null) return { outputDelaySeconds }
    const bufferSeconds = bufferSamples / sampleRateHz
    return {
      inputDelaySeconds: INPUT_BUFFERS * bufferSeconds,
      outputDelaySeconds: Math.max(outputDelaySeconds, bufferSeconds),
    }
  }

  close(): Promise<void> {
    return this.context.close()
  }

  private async loadWorklet(): Promise<void> {
    // The library gives a path straight to import(), which reads a # in it as a URL's. A URL has that escaped.
    const url = pathToFileURL(packagePath('dist/src/node/live/audio/worklet.js'))
    await this.context.audioWorklet.addModule(URL.createObjectURL(new Blob([`import ${JSON.stringify(url)}`])))
    const { port } = this.context.audioWorklet as unknown as { port: MessagePort }
    port.postMessage({ line: this.workletsEnd }, [this.workletsEnd])
  }

  private async openInput(device: OpenableDevice): Promise<AudioNode> {
    this.microphone = await this.openMicrophone(device)
    const source = this.context.createMediaStreamSource(this.microphone)
    this.keepRunning(source)
    return source
  }

  /** A node that leads nowhere is not run. */
  private keepRunning(node: AudioNode): void {
    node.connect(new this.library.GainNode(this.context, { gain: 0 })).connect(this.context.destination)
  }

  /**
   * While JACK connects the ports, up to three periods of input queue up in the library, and would stay there as delay.
   * A second listener that reads in gulps empties the queue, which then holds the one period that it needs.
   */
  private async emptyInputQueue(): Promise<void> {
    const { microphone } = this
    if (!microphone) return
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

  private createContext(sinkId: string | { type: 'none' }, rateHz = USUAL_RATE_HZ): AudioContext {
    const sampleRate = MAY_ASK_FOR_RATE || typeof sinkId !== 'string' ? rateHz : undefined
    return new this.library.AudioContext({
      sinkId,
      latencyHint: this.latencyAt(rateHz),
      sampleRate,
    } as AudioContextOptions)
  }

  private openOutput(device: OpenableDevice): AudioContext {
    try {
      return this.createContext(device.id)
    } catch (error) {
      throw cannotOpen('output', device, error)
    }
  }

  /**
   * A microphone drifts against a timer, so it is paced by the default output where there is one, which stays silent.
   */
  private openSilence(): AudioContext {
    try {
      return this.createContext(DEFAULT_DEVICE.id)
    } catch {
      // There is none, so the timer will have to do.
      return this.createContext({ type: 'none' })
    }
  }

  private connectOutput(node: AudioNode, { sound, click }: Routing): void {
    const { destination } = this.context
    if (this.request.output?.channels === undefined && this.request.output?.clickChannels === undefined) {
      node.connect(destination, SOUND_OUTPUT)
      node.connect(destination, CLICK_OUTPUT)
      return
    }
    destination.channelCount = destination.maxChannelCount
    destination.channelInterpretation = 'discrete'
    const merger = this.context.createChannelMerger(destination.maxChannelCount)
    if (sound.length === 1) node.connect(merger, SOUND_OUTPUT, sound[0] - 1)
    else {
      const sides = node.connect(this.context.createChannelSplitter(2), SOUND_OUTPUT)
      sound.forEach((channel, place) => sides.connect(merger, place % 2, channel - 1))
    }
    for (const channel of click) node.connect(merger, CLICK_OUTPUT, channel - 1)
    merger.connect(destination)
  }

  private async openMicrophone(device: OpenableDevice): Promise<MediaStream> {
    const { sampleRate } = this.context
    const channel = this.request.input?.channel ?? 0
    const audio = {
      ...(MAY_ASK_FOR_RATE && { sampleRate }),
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
