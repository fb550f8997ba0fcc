import type { Instrument } from '../instrument/instrument.js'
import type { SungRange } from '../instrument/range.js'
import { octaveAdvice } from '../stage/octave-adviser.js'

/** A line that names the `--octave` which would fit, when much of the singing is beyond the instrument's range. */
export function rangeAdvice(sung: SungRange, instrument: Instrument, octave: number): string | undefined {
  return octaveAdvice(sung, instrument, octave)?.terminalText
}
