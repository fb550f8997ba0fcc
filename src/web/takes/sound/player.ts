// The page's side of the sound: it keeps the playback worker supplied, and wires each run to the speakers.
import type { Project } from '../../../formats/project-model.js'
import { type Hearing, loadInstrumentsOf } from '../../../formats/project-sound.js'
import type { Note } from '../../../score/score.js'
import { takingTurns } from '../../../stage/turns.js'
import type { Services } from '../../app/services.js'
import { takeApart } from '../store/pieces.js'
import { WorkerCalls } from '../work/calls.js'
import type { Playback } from './playback.worker.js'
import playbackUrl from './playback.worker.js?thread'
import type { TapeOrder, Run } from './tape.js'
import tapeUrl from './tape.worklet.js?thread'

/** Time for a message to reach the audio thread, with room for a large buffer. */
const START_DELAY_SECONDS = 0.1
const FADE_SECONDS = 0.01
/** A fade has died away after this many of its time constants. */
const FADE_LENGTHS = 6

export interface Playing {
  context: AudioContext
  /** The context's frame at which the run's first sample is played. */
  startFrame: number
  /** Resolves to the seconds of sound that came too late to be played. */
  stop: () => Promise<number>
}

/** Connects a source through a fader. @returns A function that fades it out and lets it go. */
function connectFading(source: AudioNode): (atSeconds?: number) => Promise<void> {
  const { context } = source
  const fader = new GainNode(context)
  source.connect(fader).connect(context.destination)
  return async (atSeconds = context.currentTime) => {
    fader.gain.setTargetAtTime(0, atSeconds, FADE_SECONDS)
    await new Promise((resolve) =>
      setTimeout(resolve, 1000 * (atSeconds - context.currentTime + FADE_LENGTHS * FADE_SECONDS)),
    )
    fader.disconnect()
  }
}

export class TapePlayer {
  private readonly worker = new WorkerCalls<Playback>(playbackUrl)
  private readonly prepared = new WeakMap<AudioContext, Promise<void>>()
  private sent?: { project: Project; rateHz: number; pieceIds: Set<string> }
  private readonly sentInstruments = new Set<string>()
  private readonly inTurn = takingTurns()
  private auditionCount = 0
  private endAudition?: () => unknown

  constructor(
    private readonly services: Services,
    private readonly latestProject: () => Project,
  ) {}

  /** Brings the worker up to date with the project. Changes that come while it is busy, as in a drag, go as one. */
  update(): Promise<AudioContext> {
    return this.inTurn(() => this.send())
  }

  private async send(): Promise<AudioContext> {
    const context = await this.services.audio()
    const project = this.latestProject()
    const { sampleRate: rateHz } = context
    const instruments = await loadInstrumentsOf(project, this.services)
    if (project !== this.latestProject()) return this.send()
    const { sent, sentInstruments } = this
    if (project === sent?.project && rateHz === sent.rateHz) return context
    const { outline, pieces } = takeApart(project)
    const newPieces = new Map([...pieces].filter(([id]) => !sent?.pieceIds.has(id)))
    const newInstruments = new Map([...instruments].filter(([name]) => !sentInstruments.has(name)))
    for (const name of newInstruments.keys()) sentInstruments.add(name)
    this.sent = { project, rateHz, pieceIds: new Set(pieces.keys()) }
    await this.worker.call('setProject', rateHz, outline, newPieces, newInstruments)
    return context
  }

  listen(hearing: Hearing, hasClick: boolean): Promise<void> {
    return this.worker.call('listen', { hearing, hasClick })
  }

  async play(run: Run): Promise<Playing> {
    const context = await this.update()
    if (!this.prepared.has(context)) this.prepared.set(context, context.audioWorklet.addModule(tapeUrl))
    await this.prepared.get(context)
    const { port1: feed, port2: workersEnd } = new MessageChannel()
    await this.worker.call('play', run, workersEnd)
    const node = new AudioWorkletNode(context, 'tape-output', { numberOfInputs: 0, outputChannelCount: [2] })
    const fadeOut = connectFading(node)
    const startFrame = Math.round((context.currentTime + START_DELAY_SECONDS) * context.sampleRate)
    node.port.postMessage({ startFrame, feed } satisfies TapeOrder, [feed])
    const stop = async (): Promise<number> => {
      await fadeOut()
      node.port.postMessage('stop' satisfies TapeOrder)
      const missedFrames = await new Promise<number>((resolve) => {
        node.port.onmessage = ({ data }: MessageEvent<number>) => resolve(data)
      })
      return missedFrames / context.sampleRate
    }
    return { context, startFrame, stop }
  }

  /** Of several asked for in a rush, as by a drag, only the last is played. */
  async audition(trackIndex: number, note: Note): Promise<void> {
    const turn = ++this.auditionCount
    const context = await this.update()
    if (turn !== this.auditionCount || trackIndex >= this.latestProject().tracks.length) return
    const channels = await this.worker.call('audition', trackIndex, note)
    if (turn !== this.auditionCount) return
    const buffer = new AudioBuffer({ length: channels[0].length, numberOfChannels: 2, sampleRate: context.sampleRate })
    channels.forEach((channel, side) => buffer.getChannelData(side).set(channel))
    const source = new AudioBufferSourceNode(context, { buffer })
    const fadeOut = connectFading(source)
    this.endAudition?.()
    this.endAudition = fadeOut
    source.start()
    await fadeOut(context.currentTime + buffer.duration - FADE_LENGTHS * FADE_SECONDS)
  }
}
