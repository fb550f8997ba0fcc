import { Random } from '../../dsp/random.js'
import { joinSamples } from '../../dsp/sound.js'
import { rms, smoothTwice } from './curves.js'
import type { Sustain } from './settle.js'
import { type Tracks, mapTracks } from './tracks.js'

/** A loop shorter than this is heard going round. */
export const SHORTEST_LOOP_SECONDS = 0.75
const LENGTHENED_SECONDS = 2
/** Each harmonic of a recorded straight note wanders by about this much, about this fast. */
const [LIFE_DB, LIFE_SECONDS] = [0.35, 0.12]

/**
 * Makes a long loop of a short one, by walking to and fro between random points of it while each harmonic wanders a
 * little. The result ends with the loop.
 */
export function lengthen(
  tracks: Tracks,
  { loopStartFrame, loopEndFrame }: Sustain,
  frameSeconds: number,
  seed: number,
): Tracks {
  const random = new Random(seed)
  const path = new Float32Array(Math.round(LENGTHENED_SECONDS / frameSeconds))
  let [frame, goal] = [loopStartFrame, loopEndFrame]
  for (let step = 0; step < path.length; step++) {
    if (frame === goal) goal = loopStartFrame + Math.floor(random.next() * (loopEndFrame - loopStartFrame + 1))
    frame += Math.sign(goal - frame)
    path[step] = frame
  }
  const lifeFrames = LIFE_SECONDS / frameSeconds
  return mapTracks(tracks, (curve, _, kind) => {
    const loop = path.map((at) => curve[at])
    if (kind === 'levelsDb') {
      const wander = smoothTwice(
        path.map(() => random.nextSigned()),
        lifeFrames,
      )
      const scale = LIFE_DB / rms(wander)
      wander.forEach((value, step) => (loop[step] += scale * value * Math.min(1, step / lifeFrames)))
    }
    return joinSamples([curve.subarray(0, loopStartFrame + 1), loop])
  })
}
