// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp, median, mix } from '../dsp/math.js'
import { hzToKey } from '../dsp/units.js'
import type { Instrument } from './instrument.js'

/** A template still sounds like its instrument this far from its pitch. */
const REACH_SEMITONES = 3
/** A stray note or two out of range is no reason to change octave. */
const TOLERATED_SHARE = 0.15
const KEYS = 128
const FURTHEST_OCTAVE = 4
/** Libraries reach up to notes that are seldom played, so an instrument's home lies below their middle. */
const HOME_SHARE = 0.4

export interface KeyRange {
  lowestKey: number
  highestKey: number
}

/** From the lowest template's key to the highest's. */
export function recordedRange({ templates }: Instrument): KeyRange {
  const keys = templates.map(({ pitchHz }) => Math.round(hzToKey(pitchHz)))
  return { lowestKey: Math.min(...keys), highestKey: Math.max(...keys) }
}

export function homeKeyBetween(lowestKey: number, highestKey: number): number {
  return mix(lowestKey, highestKey, HOME_SHARE)
}

/** The octave that brings singing about `sungKey` nearest to an instrument's home. */
export function fittingOctave(sungKey: number, homeKey: number): number {
  return clamp(Math.round((homeKey - sungKey) / 12), -FURTHEST_OCTAVE, FURTHEST_OCTAVE)
}

/** The octave that puts most of the notes in an instrument's range, and of those the nearest to its home. */
export function octaveFor(instrument: Instrument, notes: readonly { key: number }[]): number | undefined {
  if (notes.length === 0) return undefined
  const { lowestKey, highestKey } = recordedRange(instrument), keys = notes.map(({ key }) => key)
  const nearest = fittingOctave(median(keys), homeKeyBetween(lowestKey, highestKey))
  const shareInside = (octave: number): number =>
    keys.filter((key) => key + 12 * octave >= lowestKey && key + 12 * octave <= highestKey).length / keys.length
  return [nearest + 1, nearest - 1].filter((octave) => Math.abs(octave) <= FURTHEST_OCTAVE)
    .find((octave) => shareInside(octave) > shareInside(nearest) + TOLERATED_SHARE) ?? nearest
}

/** How long each key has been sung, from which to tell the octave that suits an instrument. */
export class SungRange {
  private readonly counts = new Float64Array(KEYS)

  /** Counts one frame. An unvoiced one, at 0 Hz, is left out. */
  add(frame: { pitchHz: number }): void {
    if (frame.pitchHz > 0) this.counts[Math.min(KEYS - 1, Math.max(0, Math.round(hzToKey(frame.pitchHz))))]++
  }

  /** The share of the singing that lies beyond the instrument's range at this octave. */
  shareOutside(instrument: Instrument, octave: number): number {
    const { lowestKey, highestKey } = recordedRange(instrument)
    let outside = 0
    let total = 0
    this.counts.forEach((count, key) => {
      const sounding = key + 12 * octave
      total += count
      if (sounding < lowestKey - REACH_SEMITONES || sounding > highestKey + REACH_SEMITONES) outside += count
    })
    return total === 0 ? 0 : outside / total
  }

  /** The nearest octave that fits clearly better than this one, if much of the singing is out of range. */
  betterOctave(instrument: Instrument, octave: number): number | undefined {
    let best: number | undefined
    let least = this.shareOutside(instrument, octave)
    for (let distance = 1; distance <= 2 * FURTHEST_OCTAVE; distance++) {
      for (const other of [octave + distance, octave - distance].filter((n) => Math.abs(n) <= FURTHEST_OCTAVE)) {
        const outside = this.shareOutside(instrument, other)
        if (outside < least - TOLERATED_SHARE) [best, least] = [other, outside]
      }
    }
    return best
  }
}
