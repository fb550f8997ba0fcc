import { mean } from '../../dsp/math.js'
import { dbToGain, powerToDb } from '../../dsp/units.js'
import { RESIDUAL_BANDS, RESIDUAL_EDGES_HZ } from '../../instrument/template.js'
import { smooth } from './curves.js'
import { type Tracks, meansOver } from './tracks.js'

/** Noise alone measures 2.5 dB below its own power on average, so this is well clear of it. */
const ABOVE_NOISE_DB = 3
/** A harmonic this far under the strongest is masked at any pitch. */
const AUDIBLE_RANGE_DB = 90
/** What is left of a harmonic that has sunk: the residual stands for it. */
const SUNK_POWER = 0.03
/** Long enough that the gain does not flutter with the noise. */
const SMOOTHING_FRAMES = 21

export function bandOf(hz: number): number {
  const above = RESIDUAL_EDGES_HZ.findIndex((edgeHz) => edgeHz > hz)
  return above < 0 ? RESIDUAL_BANDS - 1 : above - 1
}

/** For each harmonic, how far it stands over the noise that its measurement takes in, frame by frame. */
export function marginsDb(tracks: Tracks, pitchHz: number, noiseBandwidthHz: number): Float32Array[] {
  // A peak amplitude's square is twice the power.
  const bandwidthDb = powerToDb(2 * noiseBandwidthHz)
  return tracks.levelsDb.map((curve, index) => {
    const noiseDb = tracks.residualDb[bandOf((index + 1) * pitchHz)]
    return curve.map((db, frame) => db - noiseDb[frame] - bandwidthDb)
  })
}

/** How many harmonics rise above the noise between two frames. */
export function countHarmonics(tracks: Tracks, margins: Float32Array[], first: number, last: number): number {
  const levelsDb = meansOver(tracks.levelsDb, first, last)
  const faintestDb = Math.max(...levelsDb) - AUDIBLE_RANGE_DB
  // Judged with their neighbours, so that a lone whistle high up does not keep all the noise below it.
  const clearDb = smooth(
    margins.map((curve) => mean(curve.subarray(first, last + 1))),
    5,
  )
  return (
    1 +
    Math.max(
      0,
      clearDb.findLastIndex((db, index) => db > ABOVE_NOISE_DB && levelsDb[index] > faintestDb),
    )
  )
}

/** Keeps `count` harmonics, and from `firstFrame` on takes out of each the noise that the residual already holds. */
export function denoise(tracks: Tracks, margins: Float32Array[], count: number, firstFrame: number): Tracks {
  const levelsDb = tracks.levelsDb.slice(0, count).map((curve, index) => {
    const ratios = smooth(
      margins[index].subarray(firstFrame).map((db) => dbToGain(2 * db)),
      SMOOTHING_FRAMES,
    )
    // An attack's own splatter is not noise over the harmonic, so earlier frames share the first gain.
    const gainDb = (frame: number): number =>
      powerToDb(Math.max(SUNK_POWER, 1 - 1 / ratios[Math.max(0, frame - firstFrame)]))
    return curve.map((db, frame) => db + gainDb(frame))
  })
  return { levelsDb, phasesTurns: tracks.phasesTurns.slice(0, count), residualDb: tracks.residualDb }
}
