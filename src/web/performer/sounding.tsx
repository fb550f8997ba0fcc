import type { JSX } from 'preact'
import { useRef } from 'preact/hooks'
import { hzToKey } from '../../dsp/units.js'
import { percent } from '../shared/format.js'
import type { ModelProps } from './model.js'

/** Above this, another program's hiccup is enough to cause a dropout. */
const HEAVY_LOAD = 0.7

function Bar({ label, share }: { label: string; share: number }): JSX.Element {
  return (
    <>
      <span aria-hidden="true">{label}</span>
      <div class="bar" role="meter" aria-label={label} aria-valuenow={Math.round(100 * share)}
        style={{ '--level': share }} />
    </>
  )
}

/** The recording that the instrument leans on most. It goes by its measured pitch, since files are often misnamed. */
export function Sounding({ model }: ModelProps): JSX.Element {
  const sounding = model.state.template.value
  const last = useRef(sounding)
  const template = (last.current = sounding ?? last.current)
  return (
    <section class={sounding ? 'template' : 'template resting'}>
      <h2>Nearest recording</h2>
      <div class="recorded-note">{template ? model.labelOf(hzToKey(template.pitchHz)) : '–'}</div>
      <div class="labels">
        <Bar label="Dynamics" share={template?.dynamics ?? 0} />
        <Bar label="Attack" share={template?.attack ?? 0} />
      </div>
    </section>
  )
}

export function Health({ model }: ModelProps): JSX.Element {
  const { delayMs, load, dropouts } = model.state
  return (
    <dl class="health">
      <div><dt>Delay</dt><dd id="delay">{Math.round(delayMs.value)} ms</dd></div>
      <div><dt>Load</dt><dd class={load.value > HEAVY_LOAD ? 'alarming' : ''}>{percent(load.value)}</dd></div>
      <div><dt>Dropouts</dt><dd id="dropouts" class={dropouts.value > 0 ? 'alarming' : ''}>{dropouts.value}</dd></div>
    </dl>
  )
}
