import { share } from '../../dsp/math.js'
import { powerToDb } from '../../dsp/units.js'
import type { VoiceFrame } from '../frame.js'
import type { HarmonicSpectrum } from './spectrum.js'

const SPLIT_HZ = 1200
const BREATH_TOP_HZ = 4000
const CLEAR_DB = -14
const BREATHY_DB = -2
const SMOOTH_DB = -20
const ROUGH_DB = -6
const RISE = 0.12
const FALL = 0.3

/** Breathiness and roughness: how full the gaps between the upper harmonics are, and those between the lower. */
export function measureQuality({ powers, gapPowers, pitchHz, count }: HarmonicSpectrum, frame: VoiceFrame): void {
  let low = 1e-20
  let lowGaps = 0
  let high = 1e-20
  let highGaps = 0
  for (let k = 0, hz = pitchHz; k < count && hz < BREATH_TOP_HZ; k++, hz += pitchHz) {
    if (hz < SPLIT_HZ) {
      low += powers[k]
      lowGaps += gapPowers[k]
    } else {
      high += powers[k]
      highGaps += gapPowers[k]
    }
  }
  const breathiness = share(powerToDb(highGaps / high), CLEAR_DB, BREATHY_DB)
  const roughness = share(powerToDb(lowGaps / low), SMOOTH_DB, ROUGH_DB)
  frame.breathiness += (breathiness > frame.breathiness ? RISE : FALL) * (breathiness - frame.breathiness)
  frame.roughness += (roughness > frame.roughness ? RISE : FALL) * (roughness - frame.roughness)
}
