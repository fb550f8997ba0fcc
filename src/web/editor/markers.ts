import { MARKER_NAMES, type MarkerName, type Markers, type Span } from '../../builder/analysis/markers.js'
import { clamp } from '../../dsp/math.js'

/** Less than this between the start and the loop leaves no note to analyse. */
const SHORTEST_ATTACK_SECONDS = 0.06

/** The markers after one has moved. It stays within the recording, and pushes along those that are in its way. */
export function moveMarker(markers: Markers, moved: MarkerName, toSeconds: number, recording: Span): Markers {
  const leadOf = (name: MarkerName): number => (name === 'startSeconds' ? SHORTEST_ATTACK_SECONDS : 0)
  const place = clamp(toSeconds + leadOf(moved), recording.fromSeconds + SHORTEST_ATTACK_SECONDS, recording.toSeconds)
  const entries = MARKER_NAMES.map((name, order) => {
    const seconds = markers[name]
    const limit = Math.round(1e4 * (place - leadOf(name))) / 1e4
    if (name === moved) return [name, limit]
    if (seconds === null) return [name, null]
    return [name, order < MARKER_NAMES.indexOf(moved) ? Math.min(seconds, limit) : Math.max(seconds, limit)]
  })
  return Object.fromEntries(entries) as Markers
}
