// A microphone and headphones that are channels of one null sink, so that one recording holds both, sample for sample.
import { Readable } from 'node:stream'
import { Random } from '#src/dsp/random.js'
import { repeatedNote } from '#test/play.js'

export const RATE_HZ = 48000
const [VOICE_SIDES, EAR_SIDES] = ['front-left,front-right', 'rear-left,rear-right']
const CHANNEL_COUNT = 4
/** The singer and the recorder are buffered so well that any break is the product's or the server's. */
const STEADY = ['--format=float32le', `--rate=${RATE_HZ}`, '--latency-msec=500', '--no-remix']
/** About -35 dB. It makes each stretch of the voice unlike any other. */
const NOISE_PEAK = 0.03

function* singing() {
  const [{ samples }, random] = [repeatedNote(220, 1), new Random()]
  for (;;) yield Buffer.from(samples.map((sample) => 0.5 * sample + NOISE_PEAK * random.nextSigned()).buffer)
}

/** PulseAudio runs these two in the desk's own thread, so they add no delay. */
async function remap(server) {
  const load = (kind, name, master, sides) => server.pactl(
    'load-module', `module-remap-${kind}`, `${kind}_name=${name}`, `master=${master}`, 'channels=2',
    `channel_map=${VOICE_SIDES}`, `master_channel_map=${sides}`, 'remix=no',
  )
  await load('source', 'microphone', 'desk.monitor', VOICE_SIDES)
  await load('sink', 'phones', 'desk', EAR_SIDES)
}

/** PipeWire 0.3's remapped devices can fall silent for good after a late cycle, so these are plain links. */
async function link(server) {
  await server.addSink('phones')
  const source = ['sink_name=microphone', 'media.class=Audio/Source/Virtual', `channel_map=${VOICE_SIDES}`]
  await server.pactl('load-module', 'module-null-sink', ...source)
  await server.call('pw-link', 'desk:monitor_FL', 'microphone:input_FL')
  await server.call('pw-link', 'phones:monitor_FL', 'desk:playback_RL')
}

export class Desk {
  #chunks = []
  #byteCount = 0

  /** Makes "microphone" and "phones" the server's defaults. */
  static async open(server) {
    await server.addSink('desk', { channelMap: `${VOICE_SIDES},${EAR_SIDES}` })
    await (server.kind === 'pipewire' ? link(server) : remap(server))
    await server.pactl('set-default-source', 'microphone')
    await server.pactl('set-default-sink', 'phones')
    return new Desk(server)
  }

  constructor(server) {
    const mouth = ['--playback', '--device=desk', '--channels=1', '--channel-map=front-left', ...STEADY]
    const { stdin } = server.launch('pacat', mouth, ['pipe', 'ignore', 'ignore'])
    Readable.from(singing()).pipe(stdin.on('error', () => {}))
    const all = [`--channels=${CHANNEL_COUNT}`, `--channel-map=${VOICE_SIDES},${EAR_SIDES}`]
    const ear = ['--record', '--device=desk.monitor', ...all, ...STEADY]
    server.launch('pacat', ear, ['ignore', 'pipe', 'ignore']).stdout.on('data', (chunk) => {
      this.#chunks.push(chunk)
      this.#byteCount += chunk.length
    })
  }

  /** How much has been recorded. */
  get seconds() {
    return this.#byteCount / (Float32Array.BYTES_PER_ELEMENT * CHANNEL_COUNT * RATE_HZ)
  }

  /** What went into the microphone, and what came out of the left headphone. */
  recording() {
    const frames = new Float32Array(new Uint8Array(Buffer.concat(this.#chunks)).buffer, 0, this.#byteCount >> 2)
    const length = Math.floor(frames.length / CHANNEL_COUNT)
    const channel = (index) => new Float32Array(length).map((_, n) => frames[CHANNEL_COUNT * n + index])
    return { voice: channel(0), ear: channel(2) }
  }
}
