import type { Instrument } from '../instrument/instrument.js'
import { SungRange, recordedRange } from '../instrument/range.js'
import { noteName } from '../music/scale.js'

/** A few phrases' worth of singing, so that one low note brings no advice. */
const JUDGED_SECONDS = 8

export interface OctaveAdvice {
  text: string
  /** The same, with the flag to give. */
  terminalText: string
}

/** Names the octave that would fit, when much of the singing is beyond the instrument's range. */
export function octaveAdvice(
  sung: SungRange, instrument: Instrument, octave: number, what: 'singing' | 'music' = 'singing',
): OctaveAdvice | undefined {
  const better = sung.betterOctave(instrument, octave)
  if (better === undefined) return undefined
  const { lowestKey, highestKey } = recordedRange(instrument)
  const percent = Math.round(100 * sung.shareOutside(instrument, octave))
  const range = `${instrument.name}'s range (${noteName(lowestKey)} to ${noteName(highestKey)})`
  const line = (remedy: string): string =>
    `${percent}% of the ${what} is beyond the ${range}; ${remedy} would fit better.`
  return { text: line(`octave ${better > 0 ? '+' : ''}${better}`), terminalText: line(`--octave ${better}`) }
}

/** Tells the singer, once for each instrument and octave, when another octave would fit their voice. */
export class OctaveAdviser {
  private range = new SungRange()
  private sungSeconds = 0
  private readonly advised = new Set<string>()

  /** Returns advice when there is some. @param seconds How long this pitch lasted. */
  add(pitchHz: number, seconds: number, instrument: Instrument, octave: number): OctaveAdvice | undefined {
    if (pitchHz === 0) return undefined
    this.range.add({ pitchHz })
    this.sungSeconds += seconds
    if (this.sungSeconds < JUDGED_SECONDS) return undefined

    const advice = octaveAdvice(this.range, instrument, octave)
    const occasion = `${octave} ${instrument.name}`
    this.range = new SungRange()
    this.sungSeconds = 0
    if (advice === undefined || this.advised.has(occasion)) return undefined
    this.advised.add(occasion)
    return advice
  }
}
