// @core Compiled to WebAssembly, under the rules in docs/core.md.
// The one measure of where a syllable starts, for the sound, for live MIDI and for a take. It compares the voice just
// after an instant with the voice before it, and adds up what changed. Each cue counts only up to a limit, so that no
// one kind of change, such as a tremolo's or a vibrato's, makes a syllable by itself.
import type { Int } from '../../wasm/int.js'
import { clamp } from '../../dsp/math.js'
import { SILENCE_DB, hzToKey, powerToDb } from '../../dsp/units.js'
import type { VoiceFrame } from '../frame.js'
import { FADE_DB_PER_SECOND, opennessDb, shareDb, sonorityDb } from './sonority.js'

/** The consonant is taken to fill the first span before the instant, and the last vowel to lie between the others. */
const CONSONANT_SECONDS = 0.05
const LAST_VOWEL_TO_SECONDS = 0.1
const LAST_VOWEL_FROM_SECONDS = 0.18

// What speaks for a syllable: the strength that each dB or semitone adds, and the most of them that count.
/** The band that rises most. After "l" or "m" only one may. */
const PER_BAND_DB = 0.08
const MOST_BAND_DB = 8
const PER_SONORITY_DB = 0.035
const PER_OPENNESS_DB = 0.05
const PER_CLARITY_DB = 0.02
const MOST_DB = 17
/** A consonant jogs the pitch, even between two notes on one key. */
const PER_SEMITONE = 0.35
const MOST_SEMITONES = 0.8
/** A rise out of a dip is a syllable, where one that only goes on rising is a swell. */
const PER_DIP_DB = 0.03
const MOST_DIP_DB = 7

// What speaks against one.
/** A vowel's periodic part is this far over its noise. */
const VOWEL_CLARITY_DB = 14
const PER_NOISY_DB = 0.1
/** An echo wavers as it dies, but stays under the fading level of its note. */
const PER_ECHO_DB = 0.03
/** Vibrato, tremolo and growl keep the cues astir, so their recent mean is taken off. */
const PER_FLUTTER = 0.8
const MOST_FLUTTER = 0.7
const FLUTTER_SECONDS = 0.55
/** Clarity finer than this is a matter of chance. */
const LEAST_APERIODICITY = 0.005

/** With hindsight: a mouth that goes on opening speaks for the instant, and a far greater rise to come against it. */
const PER_LATER_DB = 0.04
const MOST_LATER_DB = 4
const PER_LATER_RISE_DB = 0.03

/** Cues this strong leave no doubt of a new vowel, which is then not judged against the last one, however soft. */
export const PLAIN_STRENGTH = 1.3

/** The first four are the bands' levels. */
const BAND_COUNT = 4
const LEVEL = 4, OPENNESS = 5, CLARITY = 6, SONORITY = 7, KEY = 8
const MEASURE_COUNT = 9
/** Steps remembered: a power of two, and more than any span above. */
const STEP_COUNT = 128

export class SyllableCues {
  /** How strongly a syllable seems to start `delaySteps` ago: near 0 within a note, and 1 or more at a plain one. */
  strength = 0
  readonly delaySteps: Int
  /** For each step, the running sum of each measure. */
  private readonly sums = new Float64Array(STEP_COUNT * MEASURE_COUNT)
  private newest: Int = 0
  private key = 0
  private flutter = 0
  private fadingDb = SILENCE_DB
  // These count back from the newest step.
  private readonly laterSteps: Int
  private readonly consonantSteps: Int
  private readonly lastVowelToSteps: Int
  private readonly lastVowelFromSteps: Int

  /**
   * @param vowelSeconds How much of the new vowel is heard before judging.
   * @param laterSeconds How much more is heard after that; 0 when live.
   */
  constructor(private readonly stepSeconds: number, vowelSeconds: number, laterSeconds: number) {
    this.laterSteps = Math.round(laterSeconds / stepSeconds) | 0
    this.delaySteps = this.laterSteps + (Math.round(vowelSeconds / stepSeconds) | 0)
    this.consonantSteps = this.delaySteps + (Math.round(CONSONANT_SECONDS / stepSeconds) | 0)
    this.lastVowelToSteps = this.delaySteps + (Math.round(LAST_VOWEL_TO_SECONDS / stepSeconds) | 0)
    this.lastVowelFromSteps = this.delaySteps + (Math.round(LAST_VOWEL_FROM_SECONDS / stepSeconds) | 0)
  }

  process(frame: VoiceFrame): void {
    const isVoiced = frame.promptPitchHz > 0
    this.remember(frame)
    const change = this.change()
    if (isVoiced) {
      this.flutter += ((Math.min(MOST_FLUTTER, Math.abs(change)) - this.flutter) * this.stepSeconds) / FLUTTER_SECONDS
    }
    const levelDb = this.after(LEVEL)
    this.fadingDb = Math.max(isVoiced ? levelDb : SILENCE_DB, this.fadingDb - FADE_DB_PER_SECOND * this.stepSeconds)
    const dipDb = this.mean(SONORITY, this.lastVowelFromSteps, this.lastVowelToSteps) - this.before(SONORITY)
    this.strength =
      change +
      PER_DIP_DB * clamp(dipDb, -MOST_DIP_DB, MOST_DIP_DB * clamp(2 * change, 0, 1)) -
      PER_NOISY_DB * Math.max(0, VOWEL_CLARITY_DB - this.after(CLARITY)) -
      PER_ECHO_DB * clamp(this.fadingDb - levelDb, 0, MOST_DB) -
      PER_FLUTTER * this.flutter
    if (this.laterSteps > 0) this.strength += this.hindsight()
  }

  private change(): number {
    let bandDb = 0
    for (let band = 0; band < BAND_COUNT; band++) bandDb = Math.max(bandDb, this.rise(band))
    return (
      PER_BAND_DB * Math.min(MOST_BAND_DB, bandDb) +
      PER_SONORITY_DB * this.rise(SONORITY) +
      PER_OPENNESS_DB * this.rise(OPENNESS) +
      PER_CLARITY_DB * this.rise(CLARITY) +
      PER_SEMITONE * Math.min(MOST_SEMITONES, Math.abs(this.rise(KEY)))
    )
  }

  private hindsight(): number {
    const openingDb = this.mean(OPENNESS, this.laterSteps, 0) - this.after(OPENNESS)
    const risingDb = this.mean(SONORITY, this.laterSteps, 0) - this.after(SONORITY)
    return (
      PER_LATER_DB * clamp(openingDb, -MOST_LATER_DB, MOST_LATER_DB) -
      PER_LATER_RISE_DB * clamp(risingDb - MOST_LATER_DB, 0, MOST_DB)
    )
  }

  private remember(frame: VoiceFrame): void {
    const { sums } = this
    const last = this.newest * MEASURE_COUNT
    this.newest = (this.newest + 1) & (STEP_COUNT - 1)
    const at = this.newest * MEASURE_COUNT
    if (frame.promptPitchHz > 0) this.key = hzToKey(frame.promptPitchHz)
    sums[at] = sums[last] + frame.energyDb + shareDb(frame.humBandDb, frame)
    sums[at + 1] = sums[last + 1] + frame.energyDb + shareDb(frame.f1BandDb, frame)
    sums[at + 2] = sums[last + 2] + frame.energyDb + shareDb(frame.f2BandDb, frame)
    sums[at + 3] = sums[last + 3] + frame.energyDb + shareDb(frame.f3BandDb, frame)
    sums[at + LEVEL] = sums[last + LEVEL] + frame.energyDb
    sums[at + OPENNESS] = sums[last + OPENNESS] + opennessDb(frame)
    sums[at + CLARITY] = sums[last + CLARITY] - powerToDb(1 + LEAST_APERIODICITY - frame.periodicity)
    sums[at + SONORITY] = sums[last + SONORITY] + sonorityDb(frame)
    sums[at + KEY] = sums[last + KEY] + this.key
  }

  private rise(measure: Int): number {
    return clamp(this.after(measure) - this.before(measure), -MOST_DB, MOST_DB)
  }

  private after(measure: Int): number {
    return this.mean(measure, this.delaySteps, this.laterSteps)
  }

  private before(measure: Int): number {
    return this.mean(measure, this.consonantSteps, this.delaySteps)
  }

  private mean(measure: Int, fromSteps: Int, toSteps: Int): number {
    const from = ((this.newest - fromSteps) & (STEP_COUNT - 1)) * MEASURE_COUNT
    const to = ((this.newest - toSteps) & (STEP_COUNT - 1)) * MEASURE_COUNT
    return (this.sums[to + measure] - this.sums[from + measure]) / (fromSteps - toSteps)
  }
}
