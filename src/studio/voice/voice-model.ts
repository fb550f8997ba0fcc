import { ENVELOPE_POINTS, type Envelope, pointHz } from '../../envelope/envelope.js'
import { LEAST_DENSITY, PeakEnvelope } from '../spectrum/peak-envelope.js'
import { meanBetween } from '../../dsp/short-time.js'
import type { Take } from '../take.js'
import { SplitSpectrum } from './split-spectrum.js'

/** A voice is described up to 16 kHz. */
export const VOICE_POINTS = 2 * ENVELOPE_POINTS
/**
 * The joints of the residual's line segments. Each is far enough from the next to take in a harmonic of a high voice.
 */
const JOINTS_HZ = [400, 1100, 1900, 2800, 4000, 5600, 8000, 11300, 16000]
export const JOINT_COUNT = JOINTS_HZ.length

/** Harmonic plus residual analysis of one voice, a frame at a time. */
export class VoiceModel {
  readonly split: SplitSpectrum
  readonly harmonics = new PeakEnvelope(VOICE_POINTS)
  /** The residual's envelope at its joints, against the harmonics there. */
  readonly residualDb = new Float32Array(JOINT_COUNT)
  /** The harmonic part's power per hertz, by bin. */
  density: Float32Array = new Float32Array(0)

  constructor(readonly take: Take) {
    this.split = new SplitSpectrum(take)
  }

  measure(frame: number): void {
    const { split } = this, pitchHz = this.take.pitchHz[frame]
    split.measure(frame)
    this.density = split.harmonic.density()
    const { binHz } = split.harmonic, residual = split.residual.density()
    this.harmonics.measure(this.density, binHz, pitchHz)
    for (let joint = 0; joint < JOINT_COUNT; joint++) {
      const fromHz = joint === 0 ? pitchHz / 2 : (JOINTS_HZ[joint - 1] + JOINTS_HZ[joint]) / 2
      const toHz = Math.max(2 * pitchHz, (JOINTS_HZ[joint] + (JOINTS_HZ[joint + 1] ?? JOINTS_HZ[joint])) / 2)
      const powerOf = (density: Float32Array): number =>
        LEAST_DENSITY + meanBetween(density, fromHz / binHz, toHz / binHz)
      this.residualDb[joint] = 10 * Math.log10(powerOf(residual) / powerOf(this.density))
    }
  }
}

/** Draws the line segments between levels at the joints. */
export function drawSegments(jointsDb: Float32Array, curveDb: Envelope): void {
  for (let point = 0, joint = 1; point < curveDb.length; point++) {
    const hz = pointHz(point)
    if (hz > JOINTS_HZ[joint] && joint < JOINT_COUNT - 1) joint++
    const part = Math.max(0, (hz - JOINTS_HZ[joint - 1]) / (JOINTS_HZ[joint] - JOINTS_HZ[joint - 1]))
    curveDb[point] = jointsDb[joint - 1] + part * (jointsDb[joint] - jointsDb[joint - 1])
  }
}
