// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { share } from '../../dsp/math.js'
import { powerToDb } from '../../dsp/units.js'
import type { VoiceFrame } from '../frame.js'
import type { HarmonicSpectrum } from './spectrum.js'

/** Uneven cycles fill even the gaps between the lowest harmonics, which a slide does not. */
const ROUGH_HARMONICS = 3
/** Breath is strongest in this band. */
const BREATH_FOOT_HZ = 1200
const BREATH_TOP_HZ = 4000
// Each pair gives 0 and 1.
/** The upper gaps against their own harmonics, which a bright voice with vibrato keeps low. */
const CLEAR_GAPS_DB = -18
const BREATHY_GAPS_DB = -4
/** The upper gaps against the whole voice, which a dull vowel in a quiet room keeps low. */
const CLEAR_NOISE_DB = -34
const BREATHY_NOISE_DB = -10
/** The lower gaps against their harmonics. */
const SMOOTH_DB = -22
const ROUGH_DB = -10
/**
 * A slide smears the upper harmonics over their gaps: breath is not judged once they move this share of the
 * spacing.
 */
const SMEAR_SHARE = 0.15
/** A note's edges fill the gaps too, but briefly: so each reading moves these values up slowly, and down fast. */
const RISE = 0.12
const FALL = 0.3

/** Breathiness and roughness: how full the gaps between the upper harmonics are, and those between the lower. */
export function measureQuality(spectrum: HarmonicSpectrum, frame: VoiceFrame): void {
  const { powers, gapPowers, pitchHz, lastPitchHz, count } = spectrum
  let all = 1e-20
  let low = 1e-20
  let lowGaps = 0
  let high = 1e-20
  let highGaps = 0
  for (let k = 0, hz = pitchHz; k < count && hz < BREATH_TOP_HZ; k++, hz += pitchHz) {
    all += powers[k]
    if (k < ROUGH_HARMONICS) low += powers[k]
    if (k < ROUGH_HARMONICS - 1) lowGaps += gapPowers[k]
    if (hz < BREATH_FOOT_HZ) continue
    high += powers[k]
    highGaps += gapPowers[k]
  }
  const breathiness = Math.min(
    share(powerToDb(highGaps / high), CLEAR_GAPS_DB, BREATHY_GAPS_DB),
    share(powerToDb(highGaps / all), CLEAR_NOISE_DB, BREATHY_NOISE_DB),
  )
  const roughness = share(powerToDb(lowGaps / low), SMOOTH_DB, ROUGH_DB)
  const steadiness = share((Math.abs(pitchHz - lastPitchHz) * BREATH_FOOT_HZ) / (pitchHz * pitchHz), SMEAR_SHARE, 0)
  const breathStep = breathiness > frame.breathiness ? RISE * steadiness : FALL
  // The small constant keeps a long clear note out of the slow denormal numbers.
  frame.breathiness += breathStep * (breathiness + 1e-20 - frame.breathiness)
  frame.roughness += (roughness > frame.roughness ? RISE : FALL) * (roughness + 1e-20 - frame.roughness)
}
