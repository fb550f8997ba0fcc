import { mix } from '../../dsp/math.js'
import { CONCERT_A_HZ, hzToKey } from '../../dsp/units.js'
import { nearestAllowedKey } from '../../music/scale.js'
import type { VoiceFrame } from '../frame.js'

export interface LiveNoteOptions {
  /** 0 decides soonest, 1 waits to be sure. */
  certainty: number
  tuningHz: number
  allowedNotes: number
  /** A slide further than this from the key is a new note. */
  reachSemitones: number
}

/** Decides, frame by frame and with no sight of what follows, when a note starts and on which key. */
export class LiveNoteTracker {
  readonly options: LiveNoteOptions = { certainty: 0.5, tuningHz: CONCERT_A_HZ, allowedNotes: 0, reachSemitones: 2 }
  sounding = false
  starts = false
  slurred = false
  key = 0
  /** The sung pitch, and the pitch about which it wavers, as fractional keys. */
  pitch = 0
  centre = 0
  private voicedSeconds = 0
  private awaySeconds = 0
  private isDue = false

  constructor(private readonly hopSeconds: number) {}

  reset(): void {
    this.sounding = this.starts = this.isDue = false
    this.voicedSeconds = this.awaySeconds = 0
  }

  process(frame: VoiceFrame): void {
    this.starts = false
    if (!(frame.promptPitchHz > 0 && frame.promptPitchHz < Infinity)) return this.reset()
    this.pitch = hzToKey(frame.promptPitchHz, this.options.tuningHz)
    if (frame.onset) this.voicedSeconds = 0
    this.isDue ||= frame.onset || !this.sounding
    this.voicedSeconds += this.hopSeconds
    this.centre = mix(this.centre, this.pitch, this.hopSeconds / 0.15)
    this.awaySeconds = Math.abs(this.pitch - this.centre) > 0.8 ? this.awaySeconds + this.hopSeconds : 0
    if (this.isDue ? this.voicedSeconds < 0.03 * this.options.certainty : this.awaySeconds < 0.07) return
    this.slurred = !this.isDue
    this.sounding = this.starts = true
    this.isDue = false
    this.centre = this.pitch
    this.key = nearestAllowedKey(this.pitch, this.options.allowedNotes)
  }
}
