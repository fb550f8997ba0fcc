import type { Span } from '../../builder/analysis/markers.js'
import type { PackedClip } from '../../builder/editor-messages.js'
import { mix } from '../../dsp/math.js'

export type ClipKind = 'recording' | 'resynthesis'

/** Red, green and blue from silence to full level. Both rise alike in lightness, so that they can be compared. */
const RAMPS: Readonly<Record<ClipKind, number[][]>> = {
  recording: [[7, 9, 13], [13, 34, 64], [22, 96, 160], [85, 204, 255], [240, 252, 255]],
  resynthesis: [[7, 9, 13], [56, 28, 12], [146, 78, 16], [255, 190, 69], [255, 250, 232]],
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64)
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

function paletteOf(ramp: number[][]): number[][] {
  return Array.from({ length: 256 }, (_, shade) => {
    const place = (shade / 256) * (ramp.length - 1)
    const [below, above] = ramp.slice(Math.floor(place))
    return [...below.map((level, channel) => mix(level, above[channel], place % 1)), 255]
  })
}

/** A stretch of sound on its recording's time line, with its spectrogram. */
export class NoteClip implements Span {
  readonly fromSeconds: number
  readonly toSeconds: number
  readonly sampleRateHz: number
  readonly samples: Float32Array<ArrayBuffer>
  readonly peak: number
  readonly lowestHz: number
  readonly highestHz: number
  readonly spectrogram: OffscreenCanvas

  constructor({ fromSeconds, sampleRateHz, samples, spectrogram }: PackedClip, readonly side: ClipKind) {
    this.sampleRateHz = sampleRateHz
    this.samples = new Float32Array(bytesOf(samples).buffer)
    this.fromSeconds = fromSeconds
    this.toSeconds = fromSeconds + this.samples.length / sampleRateHz
    this.peak = this.samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), Number.EPSILON)
    this.lowestHz = spectrogram.lowestHz
    this.highestHz = spectrogram.highestHz

    const shades = bytesOf(spectrogram.shades)
    const image = new ImageData(spectrogram.columns, shades.length / spectrogram.columns)
    const palette = paletteOf(RAMPS[side])
    shades.forEach((shade, pixel) => image.data.set(palette[shade], 4 * pixel))
    this.spectrogram = new OffscreenCanvas(image.width, image.height)
    this.spectrogram.getContext('2d')?.putImageData(image, 0, 0)
  }

  /** The lowest and the highest sample in a span; undefined outside the clip. */
  extremes(fromSeconds: number, toSeconds: number): [number, number] | undefined {
    const first = Math.floor((fromSeconds - this.fromSeconds) * this.sampleRateHz)
    const last = Math.min(this.samples.length - 1, Math.ceil((toSeconds - this.fromSeconds) * this.sampleRateHz))
    if (last < Math.max(0, first)) return undefined
    let [lowest, highest] = [Infinity, -Infinity]
    for (let at = Math.max(0, first); at <= last; at++) {
      lowest = Math.min(lowest, this.samples[at])
      highest = Math.max(highest, this.samples[at])
    }
    return [lowest, highest]
  }
}
