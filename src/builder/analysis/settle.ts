// A singer brings their own vibrato and swell, so a template must have none. What stays is each harmonic's small,
// random life, without which a long note sounds like an organ.
import { mean, mix, share } from '../../dsp/math.js'
import { dbToGain } from '../../dsp/units.js'
import { rms, smooth, smoothTwice } from './curves.js'
import { type Tracks, frameCountOf, mapTracks, totalLevelDb } from './tracks.js'

/** Changes slower than this are a swell. */
const SWELL_SECONDS = 0.6
/** A long note dulls as the breath runs out, so its timbre is taken from this much of the loop's beginning. */
const TIMBRE_SECONDS = 1
/** Vibrato and its overtones lie between these two periods. */
const [SLOWEST_VIBRATO_SECONDS, FASTEST_VIBRATO_SECONDS] = [0.19, 0.015]
/** A straight note wavers by less than this. */
const [VIBRATO_CENTS, TREMOLO_DB] = [3, 0.5]
/** More than this is the room beating with the note, or a slip of the player's, and would return with the loop. */
const MOST_LIFE = { levelsDb: 1, phasesTurns: 0.05, residualDb: 1 }
/** Beyond this over the sustain's, an attack's residual is the splatter of its harmonics, which they make anyway. */
const LOUDEST_ATTACK_NOISE_DB = 6
/** The harmonics from which the ear takes the pitch. */
const PITCH_HARMONICS = 6

/** The frames that bound a blown note's parts. */
export interface Sustain {
  /** Where the attack is over. */
  settledFrame: number
  loopStartFrame: number
  loopEndFrame: number
}

/** From `firstFrame` on, takes out the turning that the phases share: the last cent or two of the pitch's error. */
export function removeDrift(tracks: Tracks, firstFrame: number, smoothingFrames: number): Tracks {
  const { levelsDb, phasesTurns } = tracks
  const turnsPerFrame = new Float32Array(frameCountOf(tracks))
  for (let frame = 1; frame < turnsPerFrame.length; frame++) {
    let [sum, weights] = [0, 0]
    for (let index = 0; index < Math.min(PITCH_HARMONICS, levelsDb.length); index++) {
      const weight = dbToGain(2 * Math.min(levelsDb[index][frame], levelsDb[index][frame - 1]))
      sum += (weight * (phasesTurns[index][frame] - phasesTurns[index][frame - 1])) / (index + 1)
      weights += weight
    }
    turnsPerFrame[frame] = sum / weights
  }
  let turns = 0
  const drift = smooth(turnsPerFrame, smoothingFrames).map((step, frame) => (frame > firstFrame ? (turns += step) : 0))
  return {
    ...tracks,
    phasesTurns: phasesTurns.map((curve, index) => curve.map((phase, frame) => phase - (index + 1) * drift[frame])),
  }
}

function vibratoOf(curve: Float32Array, frameSeconds: number): Float32Array {
  const slow = smoothTwice(curve, SLOWEST_VIBRATO_SECONDS / frameSeconds)
  return smooth(curve, FASTEST_VIBRATO_SECONDS / frameSeconds).map((value, frame) => value - slow[frame])
}

/** Both curves have a point for each frame. */
export function hasVibrato(pitchCents: Float32Array, levelDb: Float32Array, frameSeconds: number): boolean {
  return rms(vibratoOf(pitchCents, frameSeconds)) > VIBRATO_CENTS || rms(vibratoOf(levelDb, frameSeconds)) > TREMOLO_DB
}

/** Holds every curve around its mean early in the loop, from the end of the attack on. The attack moves to meet it. */
export function settle(tracks: Tracks, sustain: Sustain, frameSeconds: number, withVibrato: boolean): Tracks {
  const { settledFrame, loopStartFrame, loopEndFrame } = sustain
  const lastFrame = Math.min(loopEndFrame, loopStartFrame + Math.round(TIMBRE_SECONDS / frameSeconds))
  const inLoop = (curve: Float32Array): number => mean(curve.subarray(loopStartFrame, lastFrame + 1))
  const level = mapTracks(tracks, (curve, _, kind) => {
    const held = curve.subarray(settledFrame)
    const swell = smoothTwice(held, SWELL_SECONDS / frameSeconds)
    const kept = withVibrato ? smoothTwice(held, SLOWEST_VIBRATO_SECONDS / frameSeconds) : held
    const life = kept.map((value, frame) => value - swell[frame])
    const scale = Math.min(1, MOST_LIFE[kind] / rms(life))
    const target = kind === 'phasesTurns' ? swell[0] : inLoop(curve)
    return curve.map((value, frame) => {
      const at = Math.max(0, frame - settledFrame)
      const change = mix(value - swell[at], scale * life[at], share(at * frameSeconds, 0, SLOWEST_VIBRATO_SECONDS / 2))
      return target + (kind === 'residualDb' ? Math.min(change, LOUDEST_ATTACK_NOISE_DB) : change)
    })
  })
  // The loudness is the singer's alone, so what the harmonics still do together goes too.
  const totalDb = totalLevelDb(level)
  const targetDb = inLoop(totalDb)
  const slowDb = smooth(totalDb.subarray(settledFrame), (3 * FASTEST_VIBRATO_SECONDS) / frameSeconds)
  return mapTracks(level, (curve, _, kind) =>
    kind === 'phasesTurns'
      ? curve
      : curve.map((db, frame) => db + targetDb - slowDb[Math.max(0, frame - settledFrame)]),
  )
}
