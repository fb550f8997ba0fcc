// Gives a voice new envelopes, and keeps its own frequencies and phases.
import { type Envelope, createEnvelope } from '../../envelope/envelope.js'
import { FRAME_SECONDS, runsOf } from '../pitch/track.js'
import type { Report } from '../progress.js'
import { BinGains } from '../spectrum/bin-gains.js'
import type { Audio } from '../take.js'
import { SplitSpectrum } from './split-spectrum.js'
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

export function reshape(model: VoiceModel, reshaping: Reshaping, report: Report): Audio {
  const { take } = model, filter = new TwoPartFilter(model)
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
      filter.process(frame, steadied)
    }
  }
  const channels = filter.finish()
  channels.forEach((channel, index) => crossfade(take.channels[index], channel, reshaping, take.sampleRateHz))
  return { sampleRateHz: take.sampleRateHz, channels }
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
  private readonly splits: SplitSpectrum[]
  private readonly sums: Float32Array[]
  private readonly weights: Float32Array
  private readonly pitchHz: Float32Array
  private readonly harmonicGains = new BinGains()
  private readonly residualGains = new BinGains()

  constructor({ take, split }: VoiceModel) {
    this.splits = take.channels.map((channel) => (channel === split.samples ? split : new SplitSpectrum(take, channel)))
    this.sums = take.channels.map(({ length }) => new Float32Array(length))
    this.pitchHz = take.pitchHz
    this.weights = new Float32Array(take.mono.length)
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
    this.splits.forEach(({ harmonic, residual }, channel) => {
      const { real, imag } = harmonic.fft, { real: residualReal, imag: residualImag } = residual.fft
      for (let bin = 0; bin < binCount; bin++) {
        real[bin] = harmonicGains[bin] * real[bin] + residualGains[bin] * residualReal[bin]
        imag[bin] = harmonicGains[bin] * imag[bin] + residualGains[bin] * residualImag[bin]
      }
      harmonic.overlapAdd(this.sums[channel], channel === 0 ? this.weights : undefined)
    })
  }

  finish(): Float32Array[] {
    const { sums, weights } = this
    for (const sum of sums) for (let n = 0; n < sum.length; n++) sum[n] /= weights[n] || 1
    return sums
  }
}

/** Fades `changed` back to `original` in place. The two are in phase, so gains that add up to 1 keep the level. */
function crossfade(
  original: Float32Array, changed: Float32Array, { changed: frames, fade }: Reshaping, sampleRateHz: number,
): void {
  const frameSamples = FRAME_SECONDS * sampleRateHz, fadeSamples = fade.seconds * sampleRateHz
  let n = 0
  for (const [from, to] of runsOf(frames, 1)) {
    // A stretch that reaches an end of the recording has no consonant there to fade to.
    const start = from === 0 ? -Infinity : from * frameSamples
    const end = to === frames.length ? Infinity : (to - 1) * frameSamples
    for (; n < start && n < changed.length; n++) changed[n] = original[n]
    for (; n < end && n < changed.length; n++) {
      const position = Math.min(n - start, end - n) / fadeSamples
      if (position < 1) changed[n] = original[n] + position ** fade.curve * (changed[n] - original[n])
    }
  }
  changed.set(original.subarray(n), n)
}
