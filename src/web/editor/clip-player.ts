import type { Span } from '../../builder/analysis/markers.js'
import type { NoteClip } from './clip.js'

export interface Passage extends Span {
  clip: NoteClip
  gain: number
}

/** Long enough to part two sounds, and short enough for the ear to compare them. */
const PAUSE_SECONDS = 0.25
/** Takes the click off a sound that is stopped. */
const FADE_SECONDS = 0.01

/** Plays passages one after another in the browser. */
export class ClipPlayer {
  private context?: AudioContext
  private volume?: GainNode
  private schedule: (Passage & { atSeconds: number })[] = []

  /** @param onMove Called on every screen refresh while it plays, and once after. */
  constructor(private readonly onMove: () => void) {}

  get isPlaying(): boolean {
    return this.schedule.length > 0
  }

  /** What is heard now, and where in the recording that is. */
  get position(): { clip: NoteClip; seconds: number } | undefined {
    const nowSeconds = this.context?.currentTime ?? 0
    const passage = this.schedule.findLast(({ atSeconds }) => atSeconds <= nowSeconds)
    return (
      passage && {
        clip: passage.clip,
        seconds: Math.min(passage.toSeconds, passage.fromSeconds + nowSeconds - passage.atSeconds),
      }
    )
  }

  play(passages: Passage[]): void {
    this.stop()
    const context = (this.context ??= new AudioContext())
    const volume = (this.volume = new GainNode(context))
    volume.connect(context.destination)
    let atSeconds = context.currentTime + FADE_SECONDS
    for (const passage of passages) {
      const { clip, gain, fromSeconds, toSeconds } = passage
      const buffer = new AudioBuffer({ length: clip.samples.length, sampleRate: clip.sampleRateHz })
      buffer.copyToChannel(
        clip.samples.map((sample) => gain * sample),
        0,
      )
      const source = new AudioBufferSourceNode(context, { buffer })
      source.connect(volume)
      source.start(atSeconds, Math.max(0, fromSeconds - clip.fromSeconds), toSeconds - fromSeconds)
      if (passage === passages.at(-1)) source.addEventListener('ended', () => volume === this.volume && this.stop())
      this.schedule.push({ ...passage, atSeconds })
      atSeconds += toSeconds - fromSeconds + PAUSE_SECONDS
    }
    this.follow(volume)
  }

  stop(): void {
    const { volume } = this
    if (!volume) return
    volume.gain.setTargetAtTime(0, volume.context.currentTime, FADE_SECONDS)
    setTimeout(() => volume.disconnect(), 20 * 1000 * FADE_SECONDS)
    this.volume = undefined
    this.schedule = []
    this.onMove()
  }

  private follow(volume: GainNode): void {
    if (volume !== this.volume) return
    this.onMove()
    requestAnimationFrame(() => this.follow(volume))
  }
}
