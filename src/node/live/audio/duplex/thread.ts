// The audio thread of a duplex stream. Once started it never returns to its event loop: it sleeps in the sound system.
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads'
import { median } from '../../../../dsp/math.js'
import { UserError, messageOf } from '../../../../errors.js'
import { BlockPlayer } from '../block-player.js'
import { routingOf } from '../channels.js'
import { cannotOpen } from '../device-choice.js'
import type { AudioRequest, Direction, ThreadMessage } from '../protocol.js'
import { type Duplex, type DuplexEnd, type DuplexSetup, STATUS } from './duplex.js'
import { Pump } from './pump.js'
import { TimerDuplex } from './timer.js'

export interface ThreadData {
  setup: DuplexSetup
  request: AudioRequest
  line: MessagePort
}

/** What the thread says to its parent, which sends it nothing: first that it is open, or at any time a failure. */
export type ThreadNews = { bufferSamples: number } | { failure: string; isUserError: boolean }

/** Of each turn, the most that goes to taking in a new instrument. */
const LOADING_MS = 0.5
/** The delays are the median of this many readings, so far apart, since each catches a buffer at some random fill. */
const DELAY_READINGS = { count: 15, intervalMs: 200 }

const { setup, request, line } = workerData as ThreadData
const { sampleRateHz, devices, status } = setup
const tell = (news: ThreadNews): void => parentPort?.postMessage(news)

async function connect(): Promise<Duplex> {
  if (setup.kind === 'pulse') return new (await import('./pulse/pulse-duplex.js')).PulseDuplex()
  if (setup.kind === 'wasapi') return new (await import('./wasapi/wasapi-duplex.js')).WasapiDuplex()
  return new TimerDuplex(sampleRateHz)
}

function open<End>(direction: Direction, opener: (deviceId: string, bufferSamples: number) => End): End | undefined {
  const device = devices[direction]
  try {
    return device ? opener(device.id, setup.bufferSamples) : undefined
  } catch (error) {
    throw cannotOpen(direction, device!, error)
  }
}

/** Returns a function that takes a reading of the end's delay, and gives the steady figure. */
function delayMeter(end: DuplexEnd | undefined): () => number {
  let readings: number[] = []
  return () => median((readings = [...readings, end?.delaySeconds() ?? 0].slice(-DELAY_READINGS.count)))
}

/** Obeys the orders that have come. False when the last was to stop. */
function obey(player: BlockPlayer): boolean {
  for (let received; (received = receiveMessageOnPort(line)); ) {
    if (received.message === null) return false
    player.hear(received.message as ThreadMessage)
  }
  return true
}

async function run(duplex: Duplex): Promise<void> {
  const input = open('input', (...choice) => duplex.openInput(...choice))
  const output = open('output', (...choice) => duplex.openOutput(...choice))
  const channel = request.input?.channel ?? 0
  if (input && channel > Math.max(2, input.channelCount))
    throw new UserError(`--input-channel ${channel}: "${devices.input?.name}" offers 1 to ${input.channelCount}.`)
  const routing = routingOf(request.output, devices.output?.name ?? '', output?.channelCount ?? 0)
  const [inputDelay, outputDelay] = [delayMeter(input), delayMeter(output)]

  const player = await new Promise<BlockPlayer | undefined>((resolve) => {
    const waiting = new BlockPlayer(sampleRateHz, (reply) => {
      line.postMessage(reply)
      resolve(waiting)
    })
    line.on('message', (message: ThreadMessage | null) => (message ? waiting.hear(message) : resolve(undefined)))
    tell({ bufferSamples: output?.bufferSamples ?? input?.periodSamples ?? 0 })
  })
  if (!player) return
  const pump = new Pump(input, output, routing, player)
  duplex.start()
  for (let readingDueMs = 0; obey(player); duplex.wait()) {
    const nowMs = performance.now()
    pump.turn(nowMs)
    player.passMidiOn()
    status[STATUS.lossCount] = pump.lossCount
    if (nowMs >= readingDueMs) {
      readingDueMs = nowMs + DELAY_READINGS.intervalMs
      status[STATUS.inputDelaySeconds] = inputDelay() + pump.reserveSamples / sampleRateHz
      status[STATUS.outputDelaySeconds] = outputDelay()
    }
    while (player.loadSome() && performance.now() < nowMs + LOADING_MS);
  }
}

try {
  const duplex = await connect()
  await run(duplex)
  duplex.close()
} catch (error) {
  tell({ failure: messageOf(error), isUserError: error instanceof UserError })
}
line.close()
