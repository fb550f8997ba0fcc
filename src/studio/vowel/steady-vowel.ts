import { clamp, median } from '../../dsp/math.js'
import { ENVELOPE_TOP_HZ, type Envelope } from '../../envelope/envelope.js'
import { pitchQuantile } from '../pitch/track.js'
import type { Take } from '../take.js'
import type { VoiceModel } from '../voice/voice-model.js'

/** One sung vowel, without the changes of its start and end. */
export interface SteadyVowel {
  pitchHz: number
  /** For a voice whose power is 0 dB. */
  envelopeDb: Envelope
  /** As in VoiceModel. */
  residualDb: Float32Array
}

/** Frames this far under the loudest belong to a note's edges. */
const EDGE_DB = 12
/** More frames than this, spread over the recording, would not change a median. */
const MOST_FRAMES = 200

/** The voiced frames within `semitones` of a pitch, or of the nearest that was sung, less the quiet ones. */
export function framesNear(take: Take, pitchHz: number, semitones: number): number[] {
  const voicedFrames = [...take.voiced.keys()].filter((frame) => take.voiced[frame])
  const distanceOf = (frame: number): number => Math.abs(12 * Math.log2(take.pitchHz[frame] / pitchHz))
  const nearest = voicedFrames.reduce((least, frame) => Math.min(least, distanceOf(frame)), Infinity)
  const near = voicedFrames.filter((frame) => distanceOf(frame) <= nearest + semitones)
  const loudestDb = near.reduce((most, frame) => Math.max(most, take.levelDb[frame]), -Infinity)
  const loud = near.filter((frame) => take.levelDb[frame] > loudestDb - EDGE_DB)
  return loud.filter((_, index) => index % Math.ceil(loud.length / MOST_FRAMES) === 0)
}

/** The vowel as sung near a pitch. Out of a glissando that picks one stretch; a held note gives all that it has. */
export function vowelNear(model: VoiceModel, pitchHz: number): SteadyVowel {
  const { take } = model
  // The outer tenths are left out, so that a scoop into the note cannot stand for it.
  const sungHz = clamp(pitchHz, pitchQuantile(take, 0.1), pitchQuantile(take, 0.9))
  return steadyVowel(model, framesNear(take, sungHz, 2))
}

/** The median over some frames, point by point. */
export function steadyVowel(model: VoiceModel, frames: readonly number[]): SteadyVowel {
  const envelopes: Envelope[] = [], residuals: Float32Array[] = []
  for (const frame of frames) {
    model.measure(frame)
    const powerDb = model.harmonics.powerDb(ENVELOPE_TOP_HZ)
    envelopes.push(model.harmonics.envelopeDb.map((db) => db - powerDb))
    residuals.push(model.residualDb.slice())
  }
  const medians = (rows: Float32Array[]): Float32Array =>
    rows[0].map((_, column) => median(rows.map((row) => row[column])))
  const pitchHz = median(frames.map((frame) => model.take.pitchHz[frame]))
  return { pitchHz, envelopeDb: medians(envelopes), residualDb: medians(residuals) }
}
