import { readFileSync } from 'node:fs'
import { listInstruments, loadInstrument } from '#src/node/database/load.js'
import { loadDrumSounds } from '#src/node/files/drum-sounds.js'
import { packagePath } from '#src/node/files/package-path.js'
import { namedFiles } from '#src/node/files/user-files.js'
import { AudioThread, OUTPUT_CHANNEL_COUNTS } from '#src/stage/audio/audio-thread.js'
import { BLOCK_SAMPLES, sendMessages } from '#src/stage/audio/records.js'
import { ReportLog } from '#src/stage/audio/report-log.js'
import { Stage } from '#src/stage/stage.js'
import { keyValueStorage } from '#src/stage/storage.js'

export const RATE = 48000

const loaded = new Map()
const instruments = {
  names: () => listInstruments().map(({ name }) => name),
  load: (name) => loaded.get(name) ?? loaded.set(name, loadInstrument(name)).get(name),
  loadDrumSounds,
}

/** Storage as the browser has it, with a Map for its database. */
export function memoryStorage(values = new Map()) {
  const builtIns = namedFiles(packagePath('presets'), '.json')
  return keyValueStorage(
    {
      get: async (key) => values.get(key),
      set: async (key, value) => void values.set(key, structuredClone(value)),
      del: async (key) => void values.delete(key),
      keys: async () => [...values.keys()],
    },
    Object.fromEntries(builtIns.map(({ name, path }) => [name, JSON.parse(readFileSync(path, 'utf8'))])),
  )
}

/** The real audio thread, with no devices: time passes only in `run`. */
class OfflineAudio {
  /** Each MIDI message that has left, with its time. */
  sent = []
  seconds = 0

  constructor(stream) {
    this.stream = { sampleRateHz: RATE, inputName: 'microphone', outputName: 'phones', bufferSamples: null, ...stream }
  }

  /** Call it again with no listener to bring a lost device back. */
  async start(listener = this.listener) {
    const log = (this.log = new ReportLog())
    this.listener = listener
    const nowMs = () => 1000 * this.seconds
    this.thread = new AudioThread(this.stream.sampleRateHz, { blocks: log.blocks, messages: log.messages, nowMs })
    listener.onOpened(this.stream.sampleRateHz)
    listener.onStarted({ ...this.stream, engineDelaySeconds: this.thread.engineDelaySeconds })
  }

  send(order) {
    this.thread?.obey(structuredClone(order))
  }

  async stop() {
    this.thread = undefined
  }

  lose() {
    this.thread = undefined
    this.listener.onLost('The device has stopped.')
  }

  /** Runs for this many seconds of silence, or through a voice. Gives the left channel, with `right` and `click`. */
  async run(voice) {
    const { sampleRateHz } = this.stream
    const length = BLOCK_SAMPLES * Math.round((voice.samples?.length ?? voice * sampleRateHz) / BLOCK_SAMPLES)
    const input = new Float32Array(BLOCK_SAMPLES)
    const outputs = OUTPUT_CHANNEL_COUNTS.map((count) => Array.from({ length: count }, () => input.slice()))
    const [channels, heard] = [outputs.flat(), outputs.flat().map(() => new Float32Array(length))]
    for (let at = 0; at < length; at += BLOCK_SAMPLES) {
      input.fill(0).set(voice.samples?.subarray(at, at + BLOCK_SAMPLES) ?? [])
      while (this.thread.loadSome());
      this.thread.process([input], outputs)
      this.seconds += BLOCK_SAMPLES / sampleRateHz
      channels.forEach((channel, index) => heard[index].set(channel, at))
      const report = this.log.takeIfDue()
      if (!report) continue
      sendMessages(report, { send: (...bytes) => this.sent.push({ bytes, seconds: this.seconds }) })
      this.listener.onReport(report)
      await new Promise(setImmediate)
    }
    const [left, right, click] = heard.map((samples) => ({ samples, sampleRateHz }))
    return { ...left, right, click }
  }
}

/** A running stage on a host with no devices. `send` is its MIDI input, and `told` lists its notices. */
export async function offlineStage(setup = {}, { stream, ...host } = {}) {
  const audio = new OfflineAudio(stream)
  const nowMs = () => 1000 * audio.seconds
  const stage = await Stage.open({ audio, instruments, storage: memoryStorage(), nowMs, ...host }, setup)
  const told = []
  stage.onNotice((text) => told.push(text))
  const controller = await stage.connectController()
  await stage.start()
  /** Resolves once all that was asked of the sound has been done. */
  const settled = () => stage.sound.change({})
  const send = (...messages) => {
    for (const [status, data1 = 0, data2 = 0] of messages) controller.send(status, data1, data2)
    return settled()
  }
  return { stage, audio, told, send, settled }
}
