import type { Sound } from '../../dsp/sound.js'
import type { SampleLoop } from '../../formats/audio/stream.js'

/** What a sampler's map says of one note. */
export interface Region {
  /** The key that the map takes the note to be. */
  key?: number
  /** The middle of its velocity range, 0 to 1. */
  velocity?: number
  startFrame?: number
  endFrame?: number
  /** Null when the map turns off the file's own loop. */
  loop?: SampleLoop | null
}

/** One use that a map makes of a sample: an SFZ's region, or a SoundFont's zone. Velocities are 0 to 127. */
export type Zone = Omit<Region, 'velocity'> & { lowestVelocity: number; highestVelocity: number }

export type LoopedSound = Sound & { loop?: SampleLoop }

/** A file that is not a recording, or a note that is not in the instrument. */
export interface LeftOut {
  file: string
  reason: string
  /** A map leaves it out, though it is there. */
  isOnPurpose?: boolean
}

/** More than any analysis window reaches past a loop's end. */
const UNROLLED_SECONDS = 0.25

/** The notes of one sample, in order. Zones that play the same stretch are one note, over all their velocities. */
export function regionsOf(zones: Zone[]): Region[] {
  const precedes = (a: Zone, b: Zone): boolean => (a.endFrame ?? Infinity) <= (b.startFrame ?? 0) + 1
  const notes: Zone[] = []
  for (const zone of zones) {
    const same = notes.find((note) => !precedes(note, zone) && !precedes(zone, note))
    if (same) {
      same.lowestVelocity = Math.min(same.lowestVelocity, zone.lowestVelocity)
      same.highestVelocity = Math.max(same.highestVelocity, zone.highestVelocity)
    } else notes.push({ ...zone })
  }
  return notes
    .sort((a, b) => (a.startFrame ?? 0) - (b.startFrame ?? 0))
    .map(({ lowestVelocity, highestVelocity, ...rest }) => ({
      ...rest,
      velocity: (lowestVelocity + highestVelocity) / 254,
    }))
}

/** The loop that a sampler would play: the map's, or else the file's own. */
export function loopOf(
  own: SampleLoop | undefined, region: Region | undefined, frameCount: number,
): SampleLoop | undefined {
  const loop = region?.loop === undefined ? own : region.loop
  if (!loop || loop.startFrame < 0 || loop.startFrame >= loop.endFrame || loop.endFrame > frameCount) return undefined
  // Some editors write a loop over the whole file when none was set.
  return loop.endFrame - loop.startFrame < 0.95 * frameCount ? loop : undefined
}

/** A recording that stops at the end of its loop goes round it a little longer, as a sampler would play it. */
export function unrolled<Whole extends LoopedSound>(sound: Whole, region: Region | undefined): Whole {
  const loop = loopOf(sound.loop, region, sound.samples.length)
  if (!loop || sound.samples.length - loop.endFrame > 0.02 * sound.sampleRateHz) return sound
  const samples = new Float32Array(loop.endFrame + Math.round(UNROLLED_SECONDS * sound.sampleRateHz))
  samples.set(sound.samples.subarray(0, loop.endFrame))
  for (let n = loop.endFrame; n < samples.length; n++) samples[n] = samples[n - (loop.endFrame - loop.startFrame)]
  return { ...sound, samples }
}
