// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { mix, share } from '../../dsp/math.js'
import { SILENCE_DB } from '../../dsp/units.js'
import { USUAL_SENSITIVITY, hopsIn } from '../constants.js'
import type { VoiceFrame } from '../frame.js'
import type { VoiceSetup } from '../setup.js'
import { type Meter, PAST_HOPS } from './meter.js'

// Rises are measured over the meter's memory, in which a tremolo or a swell gains only a few dB.
/** A syllable within a phrase raises the level by the first, and a blend of level and treble by the second. */
const LEVEL_RISE_DB = 5
const BLEND_RISE_DB = 6
const TREBLE_SHARE = 0.4
/** After "m", "n" or "l" the level hardly moves, but the treble opens by this much while the tone stays clean. */
const TREBLE_RISE_DB = 9
const CLEAN_PERIODICITY = 0.9
/** The treble rises into "s" too, but the level then falls by more than this. */
const STEADY_DB = 1
/** A rise with less periodicity than this is a consonant's. */
const VOWEL_PERIODICITY = 0.7
/** An echo wavers as it dies, but stays further than this under the level of a moment before. */
const ECHO_DB = 2
/** It never wavers by this much, so such a rise is a syllable, even one softer than the last. */
const PLAIN_RISE_DB = 15
/** Between two syllables the level stops rising, and dips by this much, or the treble by twice that. */
const LEVELLED_DB = 2
const DIP_DB = 3
/** Eleven syllables a second. */
const SHORTEST_NOTE_HOPS = hopsIn(0.09)
/** After the shorter rest any rise is a new syllable, however soon. After the longer, the voice need only return. */
const SHORT_REST_HOPS = hopsIn(0.03)
const LONG_REST_HOPS = hopsIn(0.1)
/** Sharpness is the rise over this time, from the first value for 0 to the second for 1. */
const SHARPNESS_HOPS = hopsIn(0.02)
const SWELL_DB = 5
const STEP_DB = 30

/** Finds where syllables start, from the rise of the level and of the treble. */
export class Onsets {
  /** Multiplies the rises, by the sensitivity setting. */
  private keenness = 1
  private noteHops: Int = 0
  private restHops: Int = LONG_REST_HOPS
  private hasDipped = false
  private peakDb = SILENCE_DB
  private treblePeakDb = SILENCE_DB
  private levelRiseDb = 0
  private blendRiseDb = 0
  private trebleRiseDb = 0

  constructor(private readonly meter: Meter) {}

  configure({ sensitivity }: VoiceSetup): void {
    this.keenness = 2 ** (sensitivity - USUAL_SENSITIVITY)
  }

  process(frame: VoiceFrame): void {
    const { pastDb, pastTrebleDb } = this.meter
    const isVoiced = frame.promptPitchHz > 0
    this.measureRises()
    this.peakDb = Math.max(this.peakDb, pastDb[0])
    this.treblePeakDb = Math.max(this.treblePeakDb, pastTrebleDb[0])
    const dipDb = Math.max(this.peakDb - pastDb[0], (this.treblePeakDb - pastTrebleDb[0]) / 2)
    this.hasDipped ||= this.blendRiseDb < LEVELLED_DB && dipDb > DIP_DB

    frame.onset = isVoiced && (this.restHops === LONG_REST_HOPS || this.isNewSyllable(frame))
    this.restHops = isVoiced ? 0 : Math.min(LONG_REST_HOPS, this.restHops + 1)
    this.noteHops = Math.min(SHORTEST_NOTE_HOPS, this.noteHops + 1)
    if (this.restHops >= SHORT_REST_HOPS) {
      this.hasDipped = true
      this.noteHops = SHORTEST_NOTE_HOPS
    }
    const sharpness = share(pastDb[0] - Math.max(frame.gateDb, pastDb[SHARPNESS_HOPS]), SWELL_DB, STEP_DB)
    if (!frame.onset) return
    this.hasDipped = false
    this.noteHops = 0
    this.peakDb = this.treblePeakDb = SILENCE_DB
    frame.attackSharpness = sharpness
  }

  private measureRises(): void {
    const { pastDb, pastTrebleDb } = this.meter
    let level = 0
    let blend = 0
    let treble = 0
    for (let age = 1; age < PAST_HOPS; age++) {
      const levelRise = pastDb[0] - pastDb[age]
      const trebleRise = pastTrebleDb[0] - pastTrebleDb[age]
      const blendRise = mix(levelRise, trebleRise, TREBLE_SHARE)
      if (levelRise > level) level = levelRise
      if (blendRise > blend) blend = blendRise
      if (trebleRise > treble && levelRise > -STEADY_DB) treble = trebleRise
    }
    this.levelRiseDb = this.keenness * level
    this.blendRiseDb = this.keenness * blend
    this.trebleRiseDb = this.keenness * treble
  }

  private isNewSyllable(frame: VoiceFrame): boolean {
    if (!this.hasDipped || this.noteHops < SHORTEST_NOTE_HOPS) return false
    const mayBeEcho = this.meter.fallDb > ECHO_DB && this.levelRiseDb < PLAIN_RISE_DB
    if (mayBeEcho || frame.periodicity < VOWEL_PERIODICITY) return false
    const swells = this.levelRiseDb > LEVEL_RISE_DB && (this.restHops > 0 || this.blendRiseDb > BLEND_RISE_DB)
    return swells || (this.trebleRiseDb > TREBLE_RISE_DB && frame.periodicity > CLEAN_PERIODICITY)
  }
}
