import { share } from '../../dsp/math.js'
import type { VoiceFrame } from '../frame.js'
import type { HarmonicSpectrum } from './spectrum.js'

const F1_TOP_HZ = 1100
const F2_ABOVE_F1_HZ = 350
const F2_TOP_HZ = 2800
/** A band fades over this much, so that a harmonic that crosses its edge makes no jump. */
const EDGE_HZ = 150
const F1_TILT = 1
const F2_TILT = 1

/** The two formants, as centroids of a lower and an upper band. Squaring the power draws each to its band's peak. */
export function measureFormants(spectrum: HarmonicSpectrum, frame: VoiceFrame): void {
  const { powers, pitchHz, count } = spectrum
  let moment = 0
  let total = 0
  for (let k = 0, hz = pitchHz; k < count && hz < F1_TOP_HZ + EDGE_HZ; k++, hz += pitchHz) {
    const weight = (powers[k] * hz ** F1_TILT) ** 2 * share(hz, F1_TOP_HZ + EDGE_HZ, F1_TOP_HZ - EDGE_HZ)
    moment += weight * hz
    total += weight
  }
  if (total > 0) frame.f1Hz = moment / total

  const fromHz = frame.f1Hz + F2_ABOVE_F1_HZ
  moment = total = 0
  for (let k = 0, hz = pitchHz; k < count && hz < F2_TOP_HZ + EDGE_HZ; k++, hz += pitchHz) {
    const inBand = share(hz, fromHz - EDGE_HZ, fromHz + EDGE_HZ) * share(hz, F2_TOP_HZ + EDGE_HZ, F2_TOP_HZ - EDGE_HZ)
    const weight = (powers[k] * hz ** F2_TILT) ** 2 * inBand
    moment += weight * hz
    total += weight
  }
  if (total > 0) frame.f2Hz = moment / total
}
