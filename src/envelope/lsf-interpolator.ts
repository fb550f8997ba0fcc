// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { AllPoleModel } from '../dsp/all-pole.js'
import type { Int } from '../wasm/int.js'
import { tabulate } from '../dsp/table.js'
import { powerToDb } from '../dsp/units.js'
import { ENVELOPE_POINTS, type Envelope, createEnvelope, pointHz } from './envelope.js'
import type { Interpolator } from './interpolator.js'
import { type Flow, WarpBlend } from './warp.js'

/** A pair for each kilohertz, as a vocal tract has. With more, spare pairs sit between the formants and none moves. */
export const DEFAULT_LSF_ORDER = 16
/**
 * The model sees the spectrum lifted by 6 dB an octave above this, so that its poles go to formants, not to the tilt.
 */
const EMPHASIS_CORNER_HZ = 150
const EMPHASIS_DB = tabulate(ENVELOPE_POINTS, (point) => powerToDb(1 + (pointHz(point) / EMPHASIS_CORNER_HZ) ** 2))
const POINTS_PER_RADIAN = ENVELOPE_POINTS / Math.PI

/**
 * Moves formants by interpolating the line spectral frequencies of each envelope's all-pole model. What a model misses
 * travels along with its LSFs, so that both ends are the envelopes themselves.
 */
export class LsfInterpolator implements Interpolator {
  private readonly model: AllPoleModel
  private readonly fromLsfs: Float32Array
  private readonly toLsfs: Float32Array
  private readonly lsfs: Float32Array
  private readonly fromDetail: Envelope = createEnvelope()
  private readonly toDetail: Envelope = createEnvelope()
  private readonly blend = new WarpBlend()

  constructor(order: Int = DEFAULT_LSF_ORDER) {
    this.model = new AllPoleModel(order, ENVELOPE_POINTS)
    this.fromLsfs = new Float32Array(order)
    this.toLsfs = new Float32Array(order)
    this.lsfs = new Float32Array(order)
  }

  process(from: Envelope, to: Envelope, amount: number, result: Envelope): void {
    const { model, fromLsfs, toLsfs, lsfs, blend } = this
    this.split(from, fromLsfs, this.fromDetail)
    this.split(to, toLsfs, this.toDetail)
    for (let i = 0; i < lsfs.length; i++) lsfs[i] = fromLsfs[i] + amount * (toLsfs[i] - fromLsfs[i])
    model.respond(lsfs)
    for (let point = 0; point < ENVELOPE_POINTS; point++) result[point] = model.spectrumDb[point] - EMPHASIS_DB[point]
    flowBetween(fromLsfs, toLsfs, blend.forward)
    flowBetween(toLsfs, fromLsfs, blend.backward)
    blend.add(this.fromDetail, this.toDetail, amount, result)
  }

  private split(envelope: Envelope, lsfs: Float32Array, detail: Envelope): void {
    const { spectrumDb } = this.model
    for (let point = 0; point < ENVELOPE_POINTS; point++) detail[point] = envelope[point] + EMPHASIS_DB[point]
    spectrumDb.set(detail)
    this.model.fit(lsfs)
    this.model.respond(lsfs)
    for (let point = 0; point < ENVELOPE_POINTS; point++) detail[point] -= spectrumDb[point]
  }
}

/** The flow that takes each LSF to its partner, straight between them, and holds both ends of the band. */
function flowBetween(from: Float32Array, to: Float32Array, flow: Flow): void {
  let point: Int = 0, lastPlace = 0, lastMove = 0
  for (let i = 0; i <= from.length; i++) {
    const place = i < from.length ? from[i] * POINTS_PER_RADIAN : ENVELOPE_POINTS
    const move = i < from.length ? to[i] * POINTS_PER_RADIAN - place : 0
    const slope = (move - lastMove) / (place - lastPlace)
    for (; point + 0.5 < place; point++) flow[point] = lastMove + slope * (point + 0.5 - lastPlace)
    lastPlace = place
    lastMove = move
  }
}
