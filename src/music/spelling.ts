// Names a key's note as a score in some signature would. A spelling is a place on the line of fifths: F is -1, C is 0,
// F# is 6 and Gb is -6.

export interface Spelling {
  letter: string
  /** Sharps; flats count below 0. */
  alter: number
  /** That of the letter, with middle C in 4: the B# below it is in 3. */
  octave: number
}

const LETTERS = 'FCGDAEB'
/** From Gb to A#. Beyond them lie Cb, E# and the doubles, which are written only where the key has them. */
const PLAINEST = { lowest: -6, highest: 10 }
/** A note that moves by a semitone is spelt toward its goal, if that is at most this many fifths the worse. */
const LEADING_FIFTHS = 3

const alterOf = (fifths: number): number => Math.floor((fifths + 1) / 7)

/** How a signature alters a letter. */
export function alterInKey(letter: string, sharps: number): number {
  return Math.floor((sharps + 6 - LETTERS.indexOf(letter)) / 7)
}

/** @param nextKey The melody's next note: a C# goes up to D, and a Db down to C. */
export function spell(key: number, sharps: number, isMinor: boolean, nextKey = NaN): Spelling {
  // The scale runs from sharps - 1 to sharps + 5, and a minor key adds its raised sixth and seventh above that.
  const centre = sharps + (isMinor ? 2.9 : 1.9)
  const flat = Math.floor(centre) - ((((Math.floor(centre) - 7 * key) % 12) + 12) % 12)
  const cost = (fifths: number, leadsTo: number): number => {
    const step = fifths - sharps
    if ((step >= -1 && step <= 5) || (isMinor && step === 8 && alterOf(fifths) < 2)) return -Infinity
    const isPlain = fifths >= PLAINEST.lowest && fifths <= PLAINEST.highest
    return Math.abs(fifths - centre) + (isPlain ? 0 : 12) - (nextKey === leadsTo ? LEADING_FIFTHS : 0)
  }
  const fifths = cost(flat, key - 1) <= cost(flat + 12, key + 1) ? flat : flat + 12
  const alter = alterOf(fifths)
  return { letter: LETTERS[fifths + 1 - 7 * alter], alter, octave: Math.floor((key - alter) / 12) - 1 }
}
