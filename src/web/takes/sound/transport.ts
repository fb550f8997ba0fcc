import { effect, signal } from '@preact/signals'
import * as z from 'zod'
import { clamp } from '../../../dsp/math.js'
import { LONGEST_SECONDS } from '../../../formats/project-model.js'
import type { Hearing } from '../../../formats/project-sound.js'
import type { Note } from '../../../score/score.js'
import { remembered } from '../../app/remembered.js'
import type { Services } from '../../app/services.js'
import { notify, notifyFailure } from '../../shared/toasts.js'
import type { ProjectDocument } from '../document.js'
import { TapePlayer, type Playing } from './player.js'
import { type TapeLoop, type Run, secondsInto } from './tape.js'

/** Playing goes on this long after the end, for the last note's release. */
const TAIL_SECONDS = 0.5
/** A hidden tab has no screen refreshes, and must still stop at the end. */
const WATCH_MS = 200
/** Less than this passes as a tick. */
const NOTICEABLE_GAP_SECONDS = 0.1

/** Where the project is being played from, and how. */
export class TapeTransport {
  readonly state = signal<'stopped' | 'playing' | 'recording'>('stopped')
  /** The playhead, which is the cursor for edits when stopped. It is below the cursor during a count-in. */
  readonly seconds = signal(0)
  readonly loop = signal<TapeLoop | undefined>(undefined)
  readonly hearing = signal<Hearing>('instrument')
  readonly hasClick = remembered('takes click', z.boolean(), false)
  /** Where playing began, and goes back to. */
  cursorSeconds = 0
  private readonly player: TapePlayer
  /** The run under way. Its sound is missing while it is being started. */
  private current?: { playing?: Playing; timer?: ReturnType<typeof setInterval> }

  constructor(
    services: Services,
    private readonly document: ProjectDocument,
  ) {
    this.player = new TapePlayer(services, () => document.project.peek())
    effect(() => {
      if (this.state.value === 'stopped') return
      void document.project.value
      this.player.update().catch((error) => this.fail(error))
      this.player.listen(this.hearing.value, this.hasClick.value).catch((error) => this.fail(error))
    })
  }

  moveTo(seconds: number): void {
    if (this.state.peek() === 'recording') return
    this.seconds.value = this.cursorSeconds = clamp(seconds, 0, LONGEST_SECONDS)
    if (this.state.peek() === 'playing') this.play()
  }

  setLoop(loop: TapeLoop | undefined): void {
    if (JSON.stringify(loop) === JSON.stringify(this.loop.peek())) return
    this.loop.value = loop
    if (this.state.peek() === 'playing') this.moveTo(this.seconds.peek())
  }

  play(): void {
    const loop = this.loop.peek()
    const isInLoop = loop && this.cursorSeconds >= loop.startSeconds && this.cursorSeconds < loop.endSeconds
    if (loop && !isInLoop) this.cursorSeconds = loop.startSeconds
    else if (!loop && this.cursorSeconds >= this.document.project.peek().seconds) this.cursorSeconds = 0
    const run = { fromSeconds: this.cursorSeconds, musicSeconds: this.cursorSeconds, loop }
    this.start(run).catch((error) => this.fail(error))
  }

  /** @returns Nothing, if it was stopped before it could start. */
  async start(run: Run): Promise<Playing | undefined> {
    const state = run.isRecorded ? 'recording' : 'playing'
    this.silence()
    const current: typeof this.current = (this.current = {})
    this.state.value = state
    const playing = await this.player.play(run)
    if (current !== this.current) return void playing.stop()
    const follow = (): void => {
      const { context, startFrame } = playing
      const playedSeconds = context.currentTime - (context.outputLatency || 0) - startFrame / context.sampleRate
      this.seconds.value = secondsInto(run, Math.max(0, playedSeconds))
      const isOver = !run.loop && this.seconds.value > this.document.project.peek().seconds + TAIL_SECONDS
      if ((isOver && state === 'playing') || context.state === 'closed') this.stop()
    }
    const animate = (): void => {
      if (current !== this.current) return
      follow()
      requestAnimationFrame(animate)
    }
    Object.assign(current, { playing, timer: setInterval(follow, WATCH_MS) })
    animate()
    return playing
  }

  /** Goes back to where playing began, so that a phrase can be mended and heard again. */
  stop(): void {
    this.silence()
    this.seconds.value = this.cursorSeconds
    this.state.value = 'stopped'
  }

  /** Plays a note of the chosen track by itself, unless the project is playing. */
  audition(note: Note): void {
    if (this.state.peek() === 'stopped')
      this.player.audition(this.document.trackIndex.peek(), note).catch(notifyFailure)
  }

  private silence(): void {
    clearInterval(this.current?.timer)
    void this.current?.playing?.stop().then((missedSeconds) => {
      if (missedSeconds < NOTICEABLE_GAP_SECONDS) return
      notify(
        `This device fell behind, and ${missedSeconds.toFixed(1)} s went unheard. Muting a track lightens the load.`,
      )
    })
    this.current = undefined
  }

  private fail(error: unknown): void {
    this.stop()
    notifyFailure(error)
  }
}
