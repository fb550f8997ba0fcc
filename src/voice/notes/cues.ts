// @core Compiled to WebAssembly, under the rules in docs/core.md.
// The one measure of where a syllable starts, for the sound, for live MIDI and for a take. It compares the voice just
// after an instant with the voice before it, and adds up what changed, in dB:
//
//     | last vowel |       | consonant | new vowel | later, for a take |
//                                      ^ the instant                   ^ now
import type { Int } from '../../wasm/int.js'
import { clamp } from '../../dsp/math.js'
import { SILENCE_DB, hzToKey, powerToDb } from '../../dsp/units.js'
import { VoiceFrame } from '../frame.js'
import { FADE_DB_PER_SECOND, opennessDb, shareDb, sonorityDb } from './sonority.js'

const CONSONANT_SECONDS = 0.05
/** The last vowel lies this long before the instant, clear of a slow consonant. */
const LAST_VOWEL_FROM_SECONDS = 0.18
const LAST_VOWEL_TO_SECONDS = 0.1
/**
 * What one plain cue is worth. So is a semitone, or the voice's return. No cue counts for more than two, and a strength
 * of 1 takes three, so that neither a tremolo nor a vibrato makes a syllable by itself.
 */
const CUE_DB = 7.5
/** Vibrato, tremolo and growl keep the cues astir, so their mean over this long is taken off. */
const FLUTTER_SECONDS = 0.55
/** No voice repeats more exactly than this. */
const LEAST_NOISE = 0.002

/** Cues this strong leave no doubt of a new vowel, which is then not judged against the last one, however soft. */
export const PLAIN_STRENGTH = 0.9

// The measures. The first four are the bands' levels.
const BAND_COUNT = 4
const LEVEL = 4, OPENNESS = 5, SONORITY = 6, VOICING = 7, KEY = 8, NOISE = 9
const MEASURE_COUNT = 10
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
  private flutterDb = 0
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
    const silence = new VoiceFrame()
    for (let step = 0; step < STEP_COUNT; step++) this.remember(silence)
  }

  process(frame: VoiceFrame): void {
    const isVoiced = frame.promptPitchHz > 0
    this.remember(frame)
    const changeDb = this.riseDb() + CUE_DB * Math.min(1, Math.abs(this.stepSemitones()))
    if (isVoiced) this.flutterDb += ((Math.abs(changeDb) - this.flutterDb) * this.stepSeconds) / FLUTTER_SECONDS
    // An echo wavers as it dies, but stays under the fading level of its note.
    const levelDb = this.newVowel(LEVEL)
    this.fadingDb = Math.max(isVoiced ? levelDb : SILENCE_DB, this.fadingDb - FADE_DB_PER_SECOND * this.stepSeconds)
    const echoDb = clamp(this.fadingDb - levelDb, 0, 2 * CUE_DB)
    // A rise out of a dip is a syllable, where one that only goes on rising is a swell.
    const dipDb = clamp(this.lastVowel(SONORITY) - this.consonant(SONORITY), -CUE_DB, CUE_DB) / 2
    const laterDb = this.laterSteps > 0 ? this.hindsightDb() : 0
    this.strength = (changeDb + CUE_DB * this.rise(VOICING) + dipDb + laterDb - echoDb - this.flutterDb) / (3 * CUE_DB)
  }

  /** After "l" or "m" only one band may rise, so the one that rises most counts twice. */
  private riseDb(): number {
    let bandDb = 0
    for (let band = 0; band < BAND_COUNT; band++) bandDb = Math.max(bandDb, this.rise(band))
    return 2 * Math.min(CUE_DB, bandDb) + this.rise(SONORITY) + this.rise(OPENNESS)
  }

  /** How far the pitch has moved. Live, the new vowel is too short to show that, so the whole consonant counts. */
  private stepSemitones(): number {
    return this.newVowel(KEY) - (this.laterSteps > 0 ? this.consonant(KEY) : this.lastVowel(KEY))
  }

  /**
   * A mouth that goes on opening speaks for the instant, and so does a voice that clears. A great rise to come, or a
   * pitch that has yet to land, shows that this was a consonant.
   */
  private hindsightDb(): number {
    // What follows a break in the voice is another syllable's.
    if (this.mean(VOICING, this.laterSteps, 0) < 1) return 0
    const openingDb = clamp(this.laterRise(OPENNESS), -CUE_DB / 2, CUE_DB / 2)
    const clearingDb = clamp(-this.laterRise(NOISE), -CUE_DB, CUE_DB)
    const risingDb = 2 * clamp(this.laterRise(SONORITY) - CUE_DB / 2, 0, 2 * CUE_DB)
    const movingDb = (CUE_DB / 2) * Math.min(1, Math.abs(this.laterRise(KEY)))
    return openingDb + clearingDb - risingDb - movingDb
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
    sums[at + SONORITY] = sums[last + SONORITY] + sonorityDb(frame)
    sums[at + VOICING] = sums[last + VOICING] + (frame.promptPitchHz > 0 ? 1 : 0)
    sums[at + KEY] = sums[last + KEY] + this.key
    if (this.laterSteps === 0) return
    sums[at + NOISE] = sums[last + NOISE] + powerToDb(LEAST_NOISE + Math.max(0, 1 - frame.periodicity))
  }

  private rise(measure: Int): number {
    return clamp(this.newVowel(measure) - this.consonant(measure), -2 * CUE_DB, 2 * CUE_DB)
  }

  private laterRise(measure: Int): number {
    return this.mean(measure, this.laterSteps, 0) - this.newVowel(measure)
  }

  private newVowel(measure: Int): number {
    return this.mean(measure, this.delaySteps, this.laterSteps)
  }

  private consonant(measure: Int): number {
    return this.mean(measure, this.consonantSteps, this.delaySteps)
  }

  private lastVowel(measure: Int): number {
    return this.mean(measure, this.lastVowelFromSteps, this.lastVowelToSteps)
  }

  private mean(measure: Int, fromSteps: Int, toSteps: Int): number {
    const from = ((this.newest - fromSteps) & (STEP_COUNT - 1)) * MEASURE_COUNT
    const to = ((this.newest - toSteps) & (STEP_COUNT - 1)) * MEASURE_COUNT
    return (this.sums[to + measure] - this.sums[from + measure]) / (fromSteps - toSteps)
  }
}
