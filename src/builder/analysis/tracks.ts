import { clamp, mean } from '../../dsp/math.js'
import { SILENCE_DB, dbToGain, powerToDb } from '../../dsp/units.js'
import { LEVEL_STEPS_PER_DB, PHASE_STEPS_PER_TURN, RESIDUAL_BANDS, type Template } from '../../instrument/template.js'

/** A template's frames while they are worked on: one curve over time for each harmonic and each band. */
export interface Tracks {
  levelsDb: Float32Array[]
  /** Unwrapped. */
  phasesTurns: Float32Array[]
  /** Power per hertz. */
  residualDb: Float32Array[]
}

type Frames = Pick<Template, 'frameCount' | 'harmonicCount' | 'levels' | 'phases' | 'residual'>

/** Power per hertz lies some 40 dB under the level of the same noise, so it needs a lower floor than levels do. */
export const SILENT_DENSITY_DB = SILENCE_DB - 60

export const frameCountOf = (tracks: Tracks): number => tracks.levelsDb[0].length

export function mapTracks(
  tracks: Tracks,
  change: (curve: Float32Array, index: number, kind: keyof Tracks) => Float32Array,
): Tracks {
  const each = (kind: keyof Tracks): Float32Array[] => tracks[kind].map((curve, index) => change(curve, index, kind))
  return { levelsDb: each('levelsDb'), phasesTurns: each('phasesTurns'), residualDb: each('residualDb') }
}

/** The RMS level of all the harmonics together, frame by frame. */
export function totalLevelDb({ levelsDb }: Tracks): Float32Array {
  const powers = new Float32Array(levelsDb[0].length)
  for (const curve of levelsDb) {
    for (let frame = 0; frame < curve.length; frame++) powers[frame] += dbToGain(curve[frame]) ** 2 / 2
  }
  return powers.map(powerToDb)
}

/** The mean of each curve from one frame to another, both included. */
export function meansOver(curves: Float32Array[], first: number, last: number): Float32Array {
  return Float32Array.from(curves, (curve) => mean(curve.subarray(first, last + 1)))
}

/** The same phase, within half a turn of `near`. */
export const unwrapped = (turns: number, near: number): number => turns - Math.round(turns - near)

export function packTracks(tracks: Tracks): Frames {
  const pack = (curves: Float32Array[], toSteps: (value: number) => number): Int16Array => {
    const packed = new Int16Array(curves.length * frameCountOf(tracks))
    curves.forEach((curve, index) => {
      for (let frame = 0; frame < curve.length; frame++) {
        packed[frame * curves.length + index] = Math.round(toSteps(curve[frame]))
      }
    })
    return packed
  }
  const level = (db: number): number => clamp(db, SILENT_DENSITY_DB, -SILENT_DENSITY_DB) * LEVEL_STEPS_PER_DB
  return {
    frameCount: frameCountOf(tracks),
    harmonicCount: tracks.levelsDb.length,
    levels: pack(tracks.levelsDb, level),
    phases: pack(tracks.phasesTurns, (turns) => turns * PHASE_STEPS_PER_TURN),
    residual: pack(tracks.residualDb, level),
  }
}

export function unpackTracks({ frameCount, harmonicCount, levels, phases, residual }: Frames): Tracks {
  const unpack = (packed: Int16Array, count: number, stepsPerUnit: number): Float32Array[] =>
    Array.from({ length: count }, (_, index) =>
      new Float32Array(frameCount).map((_, frame) => packed[frame * count + index] / stepsPerUnit),
    )
  const phasesTurns = unpack(phases, harmonicCount, PHASE_STEPS_PER_TURN)
  for (const curve of phasesTurns) {
    for (let frame = 1; frame < frameCount; frame++) curve[frame] = unwrapped(curve[frame], curve[frame - 1])
  }
  return {
    levelsDb: unpack(levels, harmonicCount, LEVEL_STEPS_PER_DB),
    phasesTurns,
    residualDb: unpack(residual, RESIDUAL_BANDS, LEVEL_STEPS_PER_DB),
  }
}
