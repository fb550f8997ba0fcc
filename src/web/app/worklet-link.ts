import { UserError } from '../../errors.js'
import type { MidiSink } from '../../midi/sink.js'
import type { AudioOrder } from '../../stage/audio/orders.js'
import { BLOCK, BLOCK_SAMPLES, type AudioReport, eachRecord, sendMessages } from '../../stage/audio/records.js'
import type { AudioLink, AudioListener } from '../../stage/host.js'
import type { BrowserDevices } from './audio-devices.js'
import { StageNode } from './stage-node.js'

/** Longer than the wait between any output's buffers. */
const STALL_MS = 120
/** By this long after a stall, all the input that was held up has come. */
const BACKLOG_MS = 500

/** Lets the engine's fade reach the output before the node goes. */
const FADE_OUT_MS = 60

/** What the stage hears. */
export interface VoiceInput {
  node: AudioNode
  name: string
  isMicrophone: boolean
  /** Lets go of a recording. */
  close?: () => void
}

/** Runs a stage's audio in the browser. */
export class WorkletLink implements AudioLink {
  /** Set it before each start. */
  voice!: VoiceInput
  private node?: StageNode
  private lastBlockMs = Infinity
  private backlogTimer?: ReturnType<typeof setTimeout>

  constructor(private readonly devices: BrowserDevices, private readonly midiOut: MidiSink) {}

  async start(listener: AudioListener): Promise<void> {
    const { devices, voice } = this
    const context = voice.node.context as AudioContext
    const sampleRateHz = context.sampleRate
    const node = (this.node = await StageNode.connect(voice.node))
    await new Promise<void>((resolve, reject) => {
      let hasStarted = false
      node.listen(({ engineDelaySeconds, ...report }) => {
        if (!hasStarted) {
          if (engineDelaySeconds === 0) return
          hasStarted = true
          const bufferSamples = Math.max(BLOCK_SAMPLES, Math.round(context.baseLatency * sampleRateHz))
          const names = { inputName: voice.isMicrophone ? voice.name : null, outputName: devices.outputName.peek() }
          listener.onStarted({ sampleRateHz, engineDelaySeconds, bufferSamples, ...names })
          resolve()
        }
        sendMessages(report, this.midiOut)
        this.watchForStalls(report)
        listener.onReport(report)
      }, () => {
        this.close()
        if (!hasStarted) return reject(new UserError('The engine would not start in this browser. Try a newer one.'))
        listener.onLost('The engine has stopped.')
        this.start(listener).catch(() => undefined)
      })
      listener.onOpened(sampleRateHz)
    })
  }

  private watchForStalls({ blocks }: AudioReport): void {
    for (const block of eachRecord(blocks, BLOCK.length)) {
      if (block[BLOCK.startMs] - this.lastBlockMs > STALL_MS) {
        clearTimeout(this.backlogTimer)
        this.backlogTimer = setTimeout(() => this.devices.microphone.dropBacklog(), BACKLOG_MS)
      }
      this.lastBlockMs = block[BLOCK.startMs]
    }
  }

  send(order: AudioOrder): void {
    this.node?.send(order)
  }

  async stop(): Promise<void> {
    this.send({ kind: 'fade' })
    await new Promise((resolve) => setTimeout(resolve, FADE_OUT_MS))
    this.close()
  }

  private close(): void {
    this.node?.close()
    this.node = undefined
  }
}
