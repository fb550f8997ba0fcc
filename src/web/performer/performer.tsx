import type { JSX } from 'preact'
import { useEffect } from 'preact/hooks'
import { Banner } from './banner.js'
import type { HostParts } from './host-parts.js'
import { Meters } from './meters.js'
import type { ModelProps, StageModel } from './model.js'
import { PitchLanes } from './pitch-lanes.js'
import { SettingsTabs } from './settings-tabs.js'
import { SoundPicker } from './sound-picker.js'
import { Health, Sounding } from './sounding.js'
import { StageButtons } from './stage-buttons.js'
import './style.css'
import { TransportBar } from './transport-bar.js'
import { Tuner } from './tuner.js'
import { VowelPlane } from './vowel-plane.js'

interface PerformerProps extends ModelProps {
  isShown: boolean
  parts: HostParts
}

/** Follows the stage while the page is in view. A hidden page lets go, and so costs the engine nothing. */
function watchWhileVisible(model: StageModel): () => void {
  const listeners = new AbortController()
  let stopWatching: (() => void) | undefined
  let wakeLock: Promise<WakeLockSentinel | undefined> | undefined
  const follow = (): void => {
    stopWatching?.()
    stopWatching = document.hidden ? undefined : model.watch()
    // A singer does not touch the screen for a whole set. The browser ends the lock when the page is hidden.
    if (!document.hidden) wakeLock = navigator.wakeLock?.request('screen').catch(() => undefined)
  }
  document.addEventListener('visibilitychange', follow, listeners)
  // The user may have installed an instrument meanwhile, or saved a preset in another tab.
  window.addEventListener('focus', () => void model.refresh().catch(() => undefined), listeners)
  follow()
  return () => {
    listeners.abort()
    stopWatching?.()
    void wakeLock?.then((lock) => lock?.release())
  }
}

/** The performer's page. Nothing on it lies over a control, and with the stage out of reach no control works. */
export function Performer({ model, isShown, parts }: PerformerProps): JSX.Element {
  useEffect(() => (isShown ? watchWhileVisible(model) : undefined), [model, isShown])
  if (!model.isReady.value) return <div class="performer"><Banner model={model} /></div>
  const isLost = model.loss.value !== null
  return (
    <div class={isLost ? 'performer lost' : 'performer'}>
      <fieldset class="top" disabled={isLost}>
        <SoundPicker model={model} />
        <StageButtons model={model} />
      </fieldset>
      <div class="display">
        <Tuner model={model} />
        <Sounding model={model} />
        <PitchLanes model={model} />
        <VowelPlane model={model} />
        <Health model={model} />
        <Meters model={model} />
        <Banner model={model} />
      </div>
      <fieldset class="desk" disabled={isLost}>
        <SettingsTabs model={model} parts={parts}>
          <div class="take-line" role="status">{parts.takes}</div>
          <TransportBar model={model} />
        </SettingsTabs>
      </fieldset>
    </div>
  )
}
