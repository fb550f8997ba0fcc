import type { Markers } from '../../builder/analysis/markers.js'
import { clamp } from '../../dsp/math.js'

export type { Markers }
export type MarkerName = keyof Markers

export interface Span {
  fromSeconds: number
  toSeconds: number
}

/** In the order in which they must lie. */
export const MARKER_TITLES: Readonly<Record<MarkerName, string>> = {
  startSeconds: 'Start',
  loopStartSeconds: 'Loop start',
  loopEndSeconds: 'Loop end',
  releaseSeconds: 'Release',
  endSeconds: 'End',
}
export const MARKER_ORDER = Object.keys(MARKER_TITLES) as MarkerName[]

/** Less than this between the start and the loop leaves no note to analyse. */
const SHORTEST_ATTACK_SECONDS = 0.06

/** The markers after one has moved. It stays within the recording, and pushes along those that are in its way. */
export function moveMarker(markers: Markers, moved: MarkerName, toSeconds: number, recording: Span): Markers {
  const leadOf = (name: MarkerName): number => (name === 'startSeconds' ? SHORTEST_ATTACK_SECONDS : 0)
  const place = clamp(toSeconds + leadOf(moved), recording.fromSeconds + SHORTEST_ATTACK_SECONDS, recording.toSeconds)
  const entries = MARKER_ORDER.map((name, order) => {
    const seconds = markers[name]
    const limit = Math.round(1e4 * (place - leadOf(name))) / 1e4
    if (name === moved) return [name, limit]
    if (seconds === null) return [name, null]
    return [name, order < MARKER_ORDER.indexOf(moved) ? Math.min(seconds, limit) : Math.max(seconds, limit)]
  })
  return Object.fromEntries(entries) as Markers
}
