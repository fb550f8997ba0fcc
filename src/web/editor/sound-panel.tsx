import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { MARKER_NAMES, type MarkerName } from '../../builder/analysis/markers.js'
import { clamp } from '../../dsp/math.js'
import { capitalised } from '../shared/format.js'
import { Picture } from '../shared/picture.js'
import type { ClipKind } from './clip.js'
import { paintFrequencies, paintRuler, paintSpectrogram, paintWaveform } from './lanes.js'
import { PlayButtons, playhead } from './listening.js'
import { MarkerFields } from './marker-fields.js'
import { MarkerHandle } from './marker-handle.js'
import { loaders, selected } from './state.js'
import { TimeView } from './time-view.js'

/** Room on either side of the note when it is fitted, as a share of its length. */
const FIT_MARGIN = 0.04
const WHEEL_PIXELS_PER_DOUBLING = 200

const view = new TimeView()

function fit(): void {
  const { startSeconds, endSeconds } = selected.value
  const seconds = endSeconds - startSeconds
  view.show(startSeconds - FIT_MARGIN * seconds, (1 + 2 * FIT_MARGIN) * seconds)
}

function turnWheel(track: HTMLElement, event: WheelEvent): void {
  event.preventDefault()
  const { left, width } = track.getBoundingClientRect()
  if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
    view.show(view.secondsAt((event.deltaX || event.deltaY) / width), view.seconds)
  } else {
    const share = clamp((event.clientX - left) / width, 0, 1)
    view.zoom(2 ** (-event.deltaY / WHEEL_PIXELS_PER_DOUBLING), view.secondsAt(share), share)
  }
}

function Playhead({ side }: { side: ClipKind }): JSX.Element | null {
  const position = playhead.value
  const share = position && position.clip === loaders[side].clip.value ? view.shareOf(position.seconds) : NaN
  return share >= 0 && share <= 1 ? <div class="playhead" style={{ '--at': share }} /> : null
}

function Lanes({ side }: { side: ClipKind }): JSX.Element {
  const { clip: { value: clip }, failure, isLoading } = loaders[side]
  // Both waveforms have the recording's scale, so that a difference in level shows.
  const peak = (loaders.recording.clip.value ?? clip)?.peak ?? 1
  return (
    <div id={`${side}-lanes`} class="lanes" role="group" aria-label={capitalised(side)} aria-busy={isLoading.value}>
      <span class="lane-title" aria-hidden="true">{capitalised(side)}</span>
      <div class="picture waveform">
        <Picture
          role="img" aria-label="Waveform"
          paint={(pen, sheet) => clip && paintWaveform(pen, sheet, view, clip, peak)}
        />
      </div>
      <div class="picture frequencies" aria-hidden="true">
        <Picture paint={(pen, sheet) => clip && paintFrequencies(pen, sheet, clip)} />
      </div>
      <div class="picture spectrogram">
        <Picture
          role="img" aria-label="Spectrogram"
          paint={(pen, sheet) => clip && paintSpectrogram(pen, sheet, view, clip)}
        />
      </div>
      <p id={`${side}-failure`} class="failure" role="status">{failure.value}</p>
      <Playhead side={side} />
    </div>
  )
}

/** The chosen note's recording over its resynthesis, as waveforms and spectrograms, with its markers across them. */
export function SoundPanel(): JSX.Element {
  const note = selected.value
  const recording = loaders.recording.clip.value
  const lastTaken = useRef<MarkerName>('startSeconds')
  useLayoutEffect(() => {
    view.whole = recording ?? { fromSeconds: note.startSeconds, toSeconds: note.endSeconds }
    fit()
  }, [note.id, recording?.fromSeconds, recording?.toSeconds])

  const zoom = (factor: number): void => {
    const markerSeconds = note[lastTaken.current] ?? view.fromSeconds
    // A marker at the edge comes inward, so that there is room to drag it either way.
    view.zoom(factor, markerSeconds, clamp(view.shareOf(markerSeconds), 1 / 4, 3 / 4))
  }
  const shareOf = (name: MarkerName): number => clamp(view.shareOf(note[name] ?? note.endSeconds), 0, 1)
  const shares = Object.fromEntries(MARKER_NAMES.map((name) => [`--${name}`, shareOf(name)]))
  return (
    <section id="timeline" class="panel" aria-label="Sound and markers">
      <div class="row">
        <PlayButtons />
        <button id="zoom-out" aria-label="Zoom out" aria-keyshortcuts="-" onClick={() => zoom(1 / 2)}>−</button>
        <button id="zoom-in" aria-label="Zoom in" aria-keyshortcuts="=" onClick={() => zoom(2)}>+</button>
        <button aria-keyshortcuts="0" onClick={fit}>Fit</button>
      </div>
      <div id="track" style={shares} onWheel={(event) => turnWheel(event.currentTarget, event)}>
        <Lanes side="recording" />
        <Lanes side="resynthesis" />
        <div class="picture ruler" aria-hidden="true">
          <Picture paint={(pen, sheet) => paintRuler(pen, sheet, view)} />
        </div>
        {['veil before', 'veil between', 'veil after', 'loop'].map((kind) => <div class={kind} />)}
        {MARKER_NAMES.map((name) => note[name] !== null && (
          <MarkerHandle
            key={name} name={name} seconds={note[name]} view={view} onTake={() => (lastTaken.current = name)}
          />
        ))}
      </div>
      <MarkerFields />
    </section>
  )
}
