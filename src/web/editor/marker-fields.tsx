import type { JSX } from 'preact'
import { MARKER_NAMES, MARKER_TITLES, type MarkerName } from '../../builder/analysis/markers.js'
import { mix } from '../../dsp/math.js'
import { Switch } from '../shared/inputs.js'
import { moveMarker } from './markers.js'
import { NumberField } from './number-field.js'
import { apply, loaders, overview, selected } from './state.js'

/** Where a release that was never found starts, between the loop's end and the note's. */
const NEW_RELEASE_SHARE = 0.8

/** By note, where each release lay when it was turned off. */
const lastReleaseSeconds = new Map<string, number>()

function setMarker(name: MarkerName, seconds: number): void {
  const recording = loaders.recording.clip.value
  if (recording) apply(moveMarker(selected.value, name, seconds, recording))
}

function setHasRelease(hasRelease: boolean): void {
  const { id, releaseSeconds, foundMarkers, loopEndSeconds, endSeconds } = selected.value
  if (releaseSeconds !== null) lastReleaseSeconds.set(id, releaseSeconds)
  const earlier = [lastReleaseSeconds.get(id), foundMarkers.releaseSeconds].find(
    (seconds) => typeof seconds === 'number' && seconds >= loopEndSeconds && seconds <= endSeconds,
  )
  if (!hasRelease || earlier) apply({ releaseSeconds: hasRelease ? earlier : null })
  else setMarker('releaseSeconds', mix(loopEndSeconds, endSeconds, NEW_RELEASE_SHARE))
}

/** Drops the recipe's markers if it has any, and otherwise only the unsaved ones. */
function findMarkers(): void {
  const { id, foundMarkers } = selected.value
  const saved = overview.value.notes.find((note) => note.id === id)
  const isPinned = saved?.hasStaleMarkers || MARKER_NAMES.some((name) => saved?.[name] !== foundMarkers[name])
  apply(isPinned ? { findMarkers: true } : foundMarkers)
}

/** The chosen note's markers, as numbers. */
export function MarkerFields(): JSX.Element {
  const note = selected.value
  const isLocked = note.derived || !loaders.recording.clip.value
  const isAsFound = !note.hasStaleMarkers && MARKER_NAMES.every((name) => note[name] === note.foundMarkers[name])
  return (
    <div id="times" class="row">
      <label class="switch">
        Recorded release
        <Switch value={note.releaseSeconds !== null} disabled={isLocked} onChange={setHasRelease} />
      </label>
      <button class={note.hasStaleMarkers ? 'main' : ''} disabled={isLocked || isAsFound} onClick={findMarkers}>
        Find markers again
      </button>
      <div class="row">
        {MARKER_NAMES.map((name) => (
          <label data-marker={name}>
            {MARKER_TITLES[name]}
            <NumberField
              aria-label={`${MARKER_TITLES[name]} in seconds`} value={note[name]} digits={3} min={0} disabled={isLocked}
              onChange={(seconds) => setMarker(name, seconds)}
            />
          </label>
        ))}
      </div>
    </div>
  )
}
