import type { Instrument } from '../instrument/instrument.js'
import { type SungRange, recordedRange } from '../instrument/range.js'
import { noteName } from '../music/scale.js'

/** A line that names the octave which would fit, when much of the singing is beyond the instrument's range. */
export function rangeAdvice(sung: SungRange, instrument: Instrument, octave: number): string | undefined {
  const better = sung.betterOctave(instrument, octave)
  if (better === undefined) return undefined
  const { lowestKey, highestKey } = recordedRange(instrument)
  const percent = Math.round(100 * sung.shareOutside(instrument, octave))
  const range = `${instrument.name}'s range (${noteName(lowestKey)} to ${noteName(highestKey)})`
  return `${percent}% of the singing is beyond the ${range}; --octave ${better} would fit better.`
}
