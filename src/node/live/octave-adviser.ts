import { rangeAdvice } from '../../cli/range-advice.js'
import type { Instrument } from '../../instrument/instrument.js'
import { SungRange } from '../../instrument/range.js'

/** A few phrases' worth of singing, so that one low note brings no advice. */
const JUDGED_SECONDS = 8

/** Tells the singer, once for each instrument and octave, when another octave would fit their voice. */
export class OctaveAdviser {
  private range = new SungRange()
  private sungSeconds = 0
  private readonly advised = new Set<string>()

  /** Returns advice when there is some. @param seconds How long this pitch lasted. */
  add(pitchHz: number, seconds: number, instrument: Instrument, octave: number): string | undefined {
    if (pitchHz === 0) return undefined
    this.range.add({ pitchHz })
    this.sungSeconds += seconds
    if (this.sungSeconds < JUDGED_SECONDS) return undefined

    const advice = rangeAdvice(this.range, instrument, octave)
    const occasion = `${octave} ${instrument.name}`
    this.range = new SungRange()
    this.sungSeconds = 0
    if (advice === undefined || this.advised.has(occasion)) return undefined
    this.advised.add(occasion)
    return advice
  }
}
