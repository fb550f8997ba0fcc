import { signal } from '@preact/signals'
import * as z from 'zod'
import type { Settings } from '../../../engine/settings.js'
import { UserError } from '../../../errors.js'
import { FRAMES_PER_PEAK } from '../../../formats/project-audio.js'
import { LONGEST_MINUTES, LONGEST_SECONDS, MOST_TRACKS } from '../../../formats/project-model.js'
import { barBeats } from '../../../score/notes.js'
import { beatAt, secondsAt } from '../../../score/tempo.js'
import { Journal } from '../../app/journal.js'
import { remembered } from '../../app/remembered.js'
import type { Services } from '../../app/services.js'
import { notify } from '../../shared/toasts.js'
import type { ProjectDocument } from '../document.js'
import type { Autosave } from '../store/autosave.js'
import { untilValue } from '../until-value.js'
import type { Playing } from './player.js'
import type { TapeOrder } from './tape.js'
import type { TapeTransport } from './transport.js'

export interface Waveform {
  startSeconds: number
  sampleRateHz: number
  peaks: ArrayLike<number>
}

/** All that is needed to make a track of what the microphone gave. */
export interface SungTake {
  projectId: string
  startSeconds: number
  sampleRateHz: number
  settings: Partial<Settings>
  /** Without the click, a first take gives its project a tempo. */
  hasClick: boolean
  blocks: Float32Array[]
}

export type TakeHeading = Omit<SungTake, 'blocks'>

export interface Recorded {
  take: SungTake
  journal: Journal<TakeHeading, Float32Array>
}

const MOST_COUNT_IN_BARS = 2
/** The end of the count-in is kept, since a singer's first consonant comes before the beat. */
const LEAD_IN_SECONDS = 0.3
/** A context that has been suspended or closed never answers. */
const LONGEST_WAIT_MS = 1000

/** Records the microphone into a new track, in time with what is played. */
export class TrackRecorder {
  readonly countInBars = remembered('count-in bars', z.int().min(0).max(MOST_COUNT_IN_BARS), 1)
  readonly monitors = remembered('play along', z.boolean(), true)
  /** From the press of the button until the microphone's last block has come. */
  readonly isOn = signal(false)
  readonly waveform = signal<Waveform | undefined>(undefined)
  private isWanted = false

  constructor(
    private readonly services: Services,
    private readonly transport: TapeTransport,
    private readonly document: ProjectDocument,
    private readonly autosave: Autosave,
  ) {
    addEventListener('beforeunload', (event) => this.isBusy && event.preventDefault())
  }

  /** Whether a take is being sung, or has yet to become a track. */
  get isBusy(): boolean {
    return this.isOn.peek() || this.waveform.peek() !== undefined
  }

  /** Resolves when the take has been stopped, with nothing if that was before it began. */
  record(settings: Partial<Settings>): Promise<Recorded | undefined> {
    this.isOn.value = this.isWanted = true
    return this.countIn(settings).finally(() => {
      this.services.monitor(null)
      this.services.releaseMicrophone()
      this.transport.stop()
      this.isOn.value = false
    })
  }

  stop(): void {
    this.isWanted = false
    this.transport.stop()
  }

  private async countIn(settings: Partial<Settings>): Promise<Recorded | undefined> {
    const { services, transport, document, autosave } = this
    const { tempo, meter, tracks } = document.project.peek()
    if (tracks.length >= MOST_TRACKS) throw new UserError(`A project holds ${MOST_TRACKS} tracks. Delete one first.`)
    const microphone = await services.microphone()
    await autosave.save(true)
    if (!this.isWanted) return undefined
    const musicSeconds = transport.cursorSeconds
    const fromSeconds = secondsAt(tempo, beatAt(tempo, musicSeconds) - this.countInBars.peek() * barBeats(meter))
    if (this.monitors.peek()) services.monitor(settings)
    const playing = await transport.start({ fromSeconds, musicSeconds, isRecorded: true })
    if (!playing) return undefined
    const startSeconds = Math.max(0, fromSeconds, musicSeconds - LEAD_IN_SECONDS)
    return this.capture(microphone, playing, startSeconds - fromSeconds, startSeconds, settings)
  }

  /** What is sung to a moment of the music comes in one round trip after that moment was played. */
  private async capture(
    microphone: AudioNode, playing: Playing, waitSeconds: number, startSeconds: number, settings: Partial<Settings>,
  ): Promise<Recorded> {
    const { services, transport, autosave } = this
    const { context } = playing
    const roundTripSeconds = services.roundTrip.peek().seconds
    const [projectId, hasClick] = [autosave.id.peek(), transport.hasClick.peek()]
    const heading = { projectId, startSeconds, sampleRateHz: context.sampleRate, settings, hasClick }
    const take: SungTake = { ...heading, blocks: [] }
    const journal = new Journal<TakeHeading, Float32Array>('takes')
    const node = new AudioWorkletNode(context, 'tape-capture', { channelCount: 1, channelCountMode: 'explicit' })
    // Some browsers run only the nodes that lead to the speakers. This one's output is silent.
    microphone.connect(node).connect(context.destination)
    const startFrame = playing.startFrame + Math.round((waitSeconds + roundTripSeconds) * context.sampleRate)
    node.port.postMessage({ startFrame } satisfies TapeOrder)
    const peaks: number[] = []
    let roomFrames = Math.max(1, Math.floor((LONGEST_SECONDS - startSeconds) * context.sampleRate))
    const keep = (block: Float32Array): void => {
      journal.add(heading, [[[take.blocks.push(block)], block]]).catch((error) => autosave.report(error))
      for (let from = 0; from < block.length; from += FRAMES_PER_PEAK) {
        peaks.push(block.subarray(from, from + FRAMES_PER_PEAK).reduce((peak, x) => Math.max(peak, Math.abs(x)), 0))
      }
      this.waveform.value = { ...heading, peaks }
      if ((roomFrames -= block.length) > 0) return
      notify(`Recording has stopped, since a project holds ${LONGEST_MINUTES} minutes.`)
      this.stop()
    }
    await new Promise<void>((finish) => {
      node.port.onmessage = ({ data }: MessageEvent<Float32Array | null>) => {
        if (data === null) finish()
        else if (roomFrames > 0) keep(data.subarray(0, roomFrames))
      }
      void untilValue(transport.state, (state) => state !== 'recording').then(() => {
        setTimeout(() => node.port.postMessage('stop' satisfies TapeOrder), 1000 * roundTripSeconds)
        setTimeout(finish, 1000 * roundTripSeconds + LONGEST_WAIT_MS)
      })
    })
    node.port.close()
    node.disconnect()
    try {
      microphone.disconnect(node)
    } catch {
      // The microphone was changed during the take, and has let go of everything already.
    }
    return { take, journal }
  }
}
