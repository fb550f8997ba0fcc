import { NOTE_NAMES, noteName } from '../../music/scale.js'

/** 'keys' is a piano roll: values are MIDI keys, and ticks are note names. */
export type Scale = 'linear' | 'log' | 'keys'

export interface Tick {
  value: number
  text: string
}

const CLOCK_STEPS_SECONDS = [5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400]

const plain = (value: number): string => String(Number(value.toPrecision(6)))

export const isBlackKey = (key: number): boolean => NOTE_NAMES.at(key % 12)?.length === 2

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step - 1e-9)
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step)
}

function roundStep(atLeast: number): number {
  const decade = 10 ** Math.floor(Math.log10(atLeast))
  return decade * ([1, 2, 5].find((multiple) => multiple * decade >= atLeast) ?? 10)
}

/** A range of values laid along a run of pixels. */
export class Axis {
  constructor(
    readonly from: number,
    readonly to: number,
    private readonly fromPixel: number,
    private readonly toPixel: number,
    private readonly scale: Scale = 'linear',
  ) {}

  pixelOf(value: number): number {
    const { from, to } = this
    const part = this.scale === 'log' ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from)
    return this.fromPixel + part * (this.toPixel - this.fromPixel)
  }

  valueAt(pixel: number): number {
    const part = (pixel - this.fromPixel) / (this.toPixel - this.fromPixel)
    return this.scale === 'log' ? this.from * (this.to / this.from) ** part : this.from + part * (this.to - this.from)
  }

  /** Round values, about `spacingPixels` apart or more. */
  ticks(spacingPixels: number): Tick[] {
    const { from, to, scale } = this
    const leastStep = this.leastStep(spacingPixels)
    if (scale === 'keys') {
      const keys = multiples([1, 2, 3, 4, 6].find((step) => step >= leastStep) ?? 12, from, to)
      return keys.map((value) => ({ value, text: noteName(value) }))
    }
    const decades = scale === 'log' && to > 4 * from ? multiples(1, Math.log10(from) - 1, Math.log10(to)) : undefined
    const values = decades?.flatMap((decade) => [1, 2, 5].map((multiple) => multiple * 10 ** decade))
    const shown = values?.filter((value) => value >= from && value <= to) ?? multiples(roundStep(leastStep), from, to)
    return shown.map((value) => ({ value, text: plain(value) }))
  }

  /** The same for seconds, shown as minutes and seconds. */
  clockTicks(spacingPixels: number): Tick[] {
    const leastStep = this.leastStep(spacingPixels)
    const step = CLOCK_STEPS_SECONDS.find((seconds) => seconds >= leastStep) ?? roundStep(leastStep)
    return multiples(step, this.from, this.to)
      .map((value) => ({ value, text: `${Math.floor(value / 60)}:${String(value % 60).padStart(2, '0')}` }))
  }

  private leastStep(spacingPixels: number): number {
    return ((this.to - this.from) * spacingPixels) / Math.abs(this.toPixel - this.fromPixel)
  }
}
