// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { fittingOctave } from '../instrument/range.js'

/** A rest this long ends a phrase: longer than any consonant or gap between staccato notes. */
const PHRASE_REST_SECONDS = 0.4
/** The singer's range is judged over about this much singing, which is several phrases. */
const MEMORY_SECONDS = 10
/** Past half an octave another would fit better. The rest keeps a singer on the border from changing at each phrase. */
const TOLERATED_SEMITONES = 8

/** Fits a live singer's range to an instrument by whole octaves. It changes its mind only as a phrase begins. */
export class OctaveFitter {
  octave = 0
  private usualKey = 0
  private sungSeconds = 0
  private restSeconds = Infinity

  constructor(private readonly hopSeconds: number) {}

  rest(): void {
    this.restSeconds += this.hopSeconds
  }

  sing(key: number, homeKey: number): void {
    const isFirst = this.sungSeconds === 0
    this.sungSeconds = Math.min(MEMORY_SECONDS, this.sungSeconds + this.hopSeconds)
    this.usualKey += (this.hopSeconds / this.sungSeconds) * (key - this.usualKey)
    const isMisfit = isFirst || Math.abs(this.usualKey + 12 * this.octave - homeKey) > TOLERATED_SEMITONES
    if (isMisfit && this.restSeconds > PHRASE_REST_SECONDS) this.octave = fittingOctave(this.usualKey, homeKey)
    this.restSeconds = 0
  }
}
