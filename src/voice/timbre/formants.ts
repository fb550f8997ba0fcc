// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { mix, share } from '../../dsp/math.js'
import type { VoiceFrame } from '../frame.js'
import type { HarmonicSpectrum } from './spectrum.js'

/** The first formant of the most open vowel of a child. */
const F1_TOP_HZ = 1100
/** Keeps the first formant's skirt out of the upper band. */
const F2_ABOVE_F1_HZ = 350
/** On "ah" the two formants merge, and a band that began any higher would find the third. */
const F2_HIGHEST_FOOT_HZ = 1300
/** The upper band ends under the third formant, which lies lower in the long tract that goes with a low voice. */
const LOW_VOICE_HZ = 120, LOW_VOICE_TOP_HZ = 2400
const HIGH_VOICE_HZ = 220, HIGH_VOICE_TOP_HZ = 3100
/** A band fades over this much on each side of its edge, so that a harmonic that crosses makes no jump. */
const EDGE_HZ = 120

/**
 * The two formants, as centroids of a lower and an upper band. The power is first tilted up, against the fall of the
 * source, and then squared, which draws each centroid to its band's peak.
 */
export function measureFormants({ powers, pitchHz, count }: HarmonicSpectrum, frame: VoiceFrame): void {
  let moment = 0
  let total = 0
  for (let k = 0, hz = pitchHz; k < count && hz < F1_TOP_HZ + EDGE_HZ; k++, hz += pitchHz) {
    const tilted = powers[k] * hz * Math.sqrt(hz) * share(hz, F1_TOP_HZ + EDGE_HZ, F1_TOP_HZ - EDGE_HZ)
    moment += tilted * tilted * hz
    total += tilted * tilted
  }
  if (total > 0) frame.f1Hz = moment / total

  const fromHz = Math.min(frame.f1Hz + F2_ABOVE_F1_HZ, F2_HIGHEST_FOOT_HZ)
  const toHz = mix(LOW_VOICE_TOP_HZ, HIGH_VOICE_TOP_HZ, share(pitchHz, LOW_VOICE_HZ, HIGH_VOICE_HZ))
  moment = total = 0
  for (let k = 0, hz = pitchHz; k < count && hz < toHz + EDGE_HZ; k++, hz += pitchHz) {
    const tilted = powers[k] * hz * share(Math.min(hz - fromHz, toHz - hz), -EDGE_HZ, EDGE_HZ)
    moment += tilted * tilted * hz
    total += tilted * tilted
  }
  if (total > 0) frame.f2Hz = moment / total
}
