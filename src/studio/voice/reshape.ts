// Gives a voice new envelopes, and keeps its own frequencies and phases.
import { type Envelope, createEnvelope } from '../../envelope/envelope.js'
import { FRAME_SECONDS, runsOf } from '../pitch/track.js'
import type { Report } from '../progress.js'
import { BLOCK_SAMPLES, type Rendering } from '../rendering.js'
import { BinGains } from '../spectrum/bin-gains.js'
import { LONGEST_WINDOW_SECONDS, SplitSpectrum } from './split-spectrum.js'
import { VOICE_POINTS, type VoiceModel } from './voice-model.js'

export interface Gains {
  harmonicDb: Envelope
  residualDb: Envelope
}

export interface Fade {
  seconds: number
  /** The exponent of the changed sound's gain: 1 is a straight line, and more holds the original for longer. */
  curve: number
}

export interface Reshaping {
  /** 1 in the frames to change. The rest stay as recorded, and the fades lie within the changed stretches. */
  changed: Uint8Array
  fade: Fade
  /** Called in order of time, once the model has measured this frame. */
  findGains(frame: number, gains: Gains): void
}

const createGains = (): Gains =>
  ({ harmonicDb: createEnvelope(VOICE_POINTS), residualDb: createEnvelope(VOICE_POINTS) })

export function reshape(model: VoiceModel, reshaping: Reshaping, report: Report): Rendering {
  const { sampleRateHz, channels } = model.take
  return { sampleRateHz, channelCount: channels.length, blocks: reshapedBlocks(model, reshaping, report) }
}

function* reshapedBlocks(model: VoiceModel, reshaping: Reshaping, report: Report): Generator<Float32Array[]> {
  const { channels, sampleRateHz } = model.take, filter = new TwoPartFilter(model)
  const fader = new Fader(reshaping, sampleRateHz)
  /** The blocks that no window around `sample`, or after it, can reach. */
  function* finishedBefore(sample: number): Generator<Float32Array[]> {
    while (filter.start < channels[0].length && filter.start + BLOCK_SAMPLES + filter.reach <= sample) {
      const { start } = filter, block = filter.takeBlock(Math.min(BLOCK_SAMPLES, channels[0].length - start))
      block.forEach((changed, channel) => fader.process(channels[channel].subarray(start), changed, start))
      yield block
    }
  }
  const steadied = createGains()
  let [before, here, after] = [createGains(), createGains(), createGains()]
  const find = (frame: number, gains: Gains): void => {
    model.measure(frame)
    reshaping.findGains(frame, gains)
  }
  for (const [from, to] of runsOf(reshaping.changed, 1)) {
    find(from, after)
    for (let frame = from; frame < to; frame++) {
      report(frame / reshaping.changed.length)
      ;[before, here, after] = [here, after, before]
      if (frame + 1 < to) find(frame + 1, after)
      steady(frame > from ? before : here, here, frame + 1 < to ? after : here, steadied)
      yield* finishedBefore(Math.round(frame * FRAME_SECONDS * sampleRateHz))
      filter.process(frame, steadied)
    }
  }
  yield* finishedBefore(Infinity)
}

/** Gains that jitter from frame to frame would be heard as roughness. */
function steady(before: Gains, here: Gains, after: Gains, result: Gains): void {
  for (const part of ['harmonicDb', 'residualDb'] as const) {
    const early = before[part], middle = here[part], late = after[part], curve = result[part]
    for (let point = 0; point < VOICE_POINTS; point++) curve[point] = (early[point] + middle[point] + late[point]) / 3
  }
}

/** Filters the harmonic part and the residual of every channel, each by its own curve, and adds the frames up again. */
class TwoPartFilter {
  /** The first sample of the block that is being added up. */
  start = 0
  /** No window reaches further from its centre. */
  readonly reach: number
  private readonly splits: SplitSpectrum[]
  /** From `reach` before the block to twice that after it. */
  private readonly sums: Float32Array[]
  private readonly weights: Float32Array
  private readonly block: Float32Array[]
  private readonly pitchHz: Float32Array
  private readonly harmonicGains = new BinGains()
  private readonly residualGains = new BinGains()

  constructor({ take, split }: VoiceModel) {
    const { channels, sampleRateHz } = take
    this.reach = Math.ceil((LONGEST_WINDOW_SECONDS * sampleRateHz) / 2)
    this.splits = channels.length === 1 ? [split] : channels.map((_, channel) => new SplitSpectrum(take, channel))
    this.weights = new Float32Array(BLOCK_SAMPLES + 3 * this.reach)
    this.sums = channels.map(() => new Float32Array(this.weights.length))
    this.block = channels.map(() => new Float32Array(BLOCK_SAMPLES))
    this.pitchHz = take.pitchHz
  }

  process(frame: number, gains: Gains): void {
    for (const split of this.splits) split.measure(frame)
    const { binHz, fft: { real: { length: binCount } } } = this.splits[0].harmonic
    const harmonicGains = this.harmonicGains.read(gains.harmonicDb, binHz, binCount, 0.5)
    const residualGains = this.residualGains.read(gains.residualDb, binHz, binCount, 0.5)
    // Well under the fundamental there is only rumble, which must not rise with it.
    for (let bin = 0; bin * binHz < this.pitchHz[frame] / 2; bin++) {
      harmonicGains[bin] = Math.min(1, harmonicGains[bin])
      residualGains[bin] = Math.min(1, residualGains[bin])
    }
    this.splits.forEach(({ harmonic, residual, centre }, channel) => {
      const { real, imag } = harmonic.fft, { real: residualReal, imag: residualImag } = residual.fft
      for (let bin = 0; bin < binCount; bin++) {
        real[bin] = harmonicGains[bin] * real[bin] + residualGains[bin] * residualReal[bin]
        imag[bin] = harmonicGains[bin] * imag[bin] + residualGains[bin] * residualImag[bin]
      }
      const weights = channel === 0 ? this.weights : undefined
      harmonic.overlapAdd(centre - this.start + this.reach, this.sums[channel], weights)
    })
  }

  /** Returns the block's first `count` samples, in arrays that the next call overwrites, and moves on. */
  takeBlock(count: number): Float32Array[] {
    const { sums, weights, reach } = this
    const block = sums.map((sum, channel) => {
      const samples = this.block[channel].subarray(0, count)
      for (let n = 0; n < count; n++) samples[n] = sum[reach + n] / (weights[reach + n] || 1)
      return samples
    })
    for (const values of [...sums, weights]) values.copyWithin(0, BLOCK_SAMPLES).fill(0, -BLOCK_SAMPLES)
    this.start += BLOCK_SAMPLES
    return block
  }
}

/** Fades a changed sound back to the original. The two are in phase, so gains that add up to 1 keep the level. */
class Fader {
  /** The changed stretches, in samples. */
  private readonly stretches: { start: number; end: number }[]

  constructor(private readonly reshaping: Reshaping, private readonly sampleRateHz: number) {
    const { changed } = reshaping, frameSamples = FRAME_SECONDS * sampleRateHz
    // A stretch that reaches an end of the recording has no consonant there to fade to.
    this.stretches = Array.from(runsOf(changed, 1), ([from, to]) => ({
      start: from === 0 ? -Infinity : from * frameSamples,
      end: to === changed.length ? Infinity : (to - 1) * frameSamples,
    }))
  }

  /** Works on `changed` in place. Both arrays begin at the sample `first`. */
  process(original: Float32Array, changed: Float32Array, first: number): void {
    const { seconds, curve } = this.reshaping.fade, fadeSamples = seconds * this.sampleRateHz
    let n = 0
    for (const stretch of this.stretches) {
      const start = stretch.start - first, end = stretch.end - first
      for (; n < start && n < changed.length; n++) changed[n] = original[n]
      for (; n < end && n < changed.length; n++) {
        const position = Math.min(n - start, end - n) / fadeSamples
        if (position < 1) changed[n] = original[n] + position ** curve * (changed[n] - original[n])
      }
    }
    changed.set(original.subarray(n, changed.length), n)
  }
}
