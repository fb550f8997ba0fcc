// Where the band that holds the vowel ends, and the band that tells the singer begins.
import { mix, share } from '../../dsp/math.js'
import { ENVELOPE_STEP_HZ, type Envelope, blur, createEnvelope, pointHz } from '../../envelope/envelope.js'
import type { SteadyVowel } from './steady-vowel.js'

/**
 * The lowest edge that leaves three formants of any vowel below it, in a man's voice and in a woman's, with the pitches
 * typical of each.
 */
const LOW_VOICE = { pitchHz: 130, edgeHz: 3200 }
const HIGH_VOICE = { pitchHz: 260, edgeHz: 4000 }
/** The edge is sought over about the distance between two formants, so there is always a valley within reach. */
const SEARCH_HZ = 1000
/** Past the edge, the change falls to 0.7 of itself with every step. */
const FADE_RATIO = 0.7
const FADE_STEP_HZ = 50
export const FADE_HZ = 12 * FADE_STEP_HZ

/** A place above the vowel's formants where the two envelopes join well: both are low, and they differ little. */
export function chooseEdgeHz(own: SteadyVowel, target: SteadyVowel): number {
  const height = share(Math.max(own.pitchHz, target.pitchHz), LOW_VOICE.pitchHz, HIGH_VOICE.pitchHz)
  const first = Math.round(mix(LOW_VOICE.edgeHz, HIGH_VOICE.edgeHz, height) / ENVELOPE_STEP_HZ)
  const costs = own.envelopeDb.map((db, point) =>
    Math.max(db, target.envelopeDb[point]) + Math.abs(db - target.envelopeDb[point]))
  blur(costs, 16)
  const searched = costs.subarray(first, first + SEARCH_HZ / ENVELOPE_STEP_HZ)
  return pointHz(first + searched.indexOf(Math.min(...searched)))
}

/** 1 up to the edge, and then fading, to exactly 0 from FADE_HZ above it. */
export function lowBand(edgeHz: number, points: number): Envelope {
  return createEnvelope(points).map((_, point) => {
    const pastHz = Math.max(0, pointHz(point) - edgeHz)
    return pastHz < FADE_HZ ? FADE_RATIO ** (pastHz / FADE_STEP_HZ) : 0
  })
}
