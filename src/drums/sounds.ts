import { resample } from '../dsp/resample.js'

/** What the drums sound like: one recording for each key. */
export interface DrumSounds {
  readonly sampleRateHz: number
  /** By MIDI key. One that has no drum has no samples. */
  readonly samples: readonly Float32Array[]
}

/** The last result for each, since a renderer is made anew for every edit. */
const resampled = new WeakMap<DrumSounds, DrumSounds>()

export function drumSoundsAt(sounds: DrumSounds, sampleRateHz: number): DrumSounds {
  if (sounds.sampleRateHz === sampleRateHz) return sounds
  const kept = resampled.get(sounds)
  if (kept?.sampleRateHz === sampleRateHz) return kept
  const samples = sounds.samples.map((own) =>
    own.length === 0 ? own : resample({ samples: own, sampleRateHz: sounds.sampleRateHz }, sampleRateHz).samples)
  const made = { sampleRateHz, samples }
  resampled.set(sounds, made)
  return made
}
