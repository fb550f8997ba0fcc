import { mix, share } from '../../dsp/math.js'
import { CONSONANTS } from './consonants.js'
import { type SungNote, valueAt } from './note.js'
import { type Formants, TRACT_TOP_HZ, VOWELS, VocalTract } from './vocal-tract.js'

/** Enough for a 40 Hz voice up to the top of the tract. */
const MOST_HARMONICS = 256
/** Above this the glottal flow, as radiated from the lips, falls by 6 dB an octave. */
const SOURCE_CORNER_HZ = 150
/** The folds take time to close, which takes another 6 dB an octave from here. */
const CLOSURE_CORNER_HZ = 3000
/** The mouth opens from a consonant with this time constant, from a first formant this low. */
const TRANSITION_SECONDS = 0.012
const CLOSED_F1_HZ = 280

const tract = new VocalTract()

function formantsAt({ vowel = 'a', consonant }: SungNote, seconds: number): Formants {
  const target = valueAt(vowel, seconds)
  const [f1Hz, f2Hz, f3Hz] = typeof target === 'string' ? VOWELS[target] : target
  const articulation = consonant && CONSONANTS[consonant]
  if (!articulation || !('locusHz' in articulation)) return [f1Hz, f2Hz, f3Hz]
  const closure = 0.7 * Math.exp(-seconds / TRANSITION_SECONDS)
  return [mix(f1Hz, CLOSED_F1_HZ, closure), mix(f2Hz, articulation.locusHz, closure), f3Hz]
}

/** The complex amplitudes of a note's harmonics at one instant, scaled to an RMS of 1. */
export class Harmonics {
  readonly real = new Float64Array(MOST_HARMONICS)
  readonly imag = new Float64Array(MOST_HARMONICS)
  count = 0

  set(note: SungNote, seconds: number, sampleRateHz: number): void {
    const pitchHz = valueAt(note.pitchHz, seconds)
    const exponent = valueAt(note.tiltDbPerOctave ?? 0, seconds) / (20 * Math.log10(2)) - 1
    const topHz = Math.min(TRACT_TOP_HZ, 0.48 * sampleRateHz)
    tract.shape(formantsAt(note, seconds))
    this.count = Math.min(MOST_HARMONICS, Math.floor(topHz / pitchHz))
    this.real.fill(0)
    this.imag.fill(0)
    let power = 0
    for (let index = 0; index < this.count; index++) {
      const hz = (index + 1) * pitchHz
      const source = (1 + (hz / SOURCE_CORNER_HZ) ** 2) ** (exponent / 2) / Math.sqrt(1 + (hz / CLOSURE_CORNER_HZ) ** 2)
      const gain = source * share(hz, topHz, 0.85 * topHz)
      tract.respondAt(hz)
      this.real[index] = gain * tract.real
      this.imag[index] = gain * tract.imag
      power += (this.real[index] ** 2 + this.imag[index] ** 2) / 2
    }
    for (let index = 0; index < this.count; index++) {
      this.real[index] /= Math.sqrt(power)
      this.imag[index] /= Math.sqrt(power)
    }
  }

  /** The waveform at a phase of the fundamental, by Clenshaw's recurrence. */
  sampleAt(cos: number, sin: number): number {
    let cosines = 0, lastCosines = 0, sines = 0, lastSines = 0
    for (let index = this.count - 1; index >= 0; index--) {
      const nextCosines = this.real[index] - lastCosines + 2 * cos * cosines
      const nextSines = this.imag[index] - lastSines + 2 * cos * sines
      lastCosines = cosines
      lastSines = sines
      cosines = nextCosines
      sines = nextSines
    }
    return cosines * cos - lastCosines - sines * sin
  }
}
