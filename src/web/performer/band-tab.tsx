import { useComputed } from '@preact/signals'
import type { JSX } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import { FASTEST_BPM, SLOWEST_BPM } from '../../score/settings.js'
import { USUAL_METERS, countInLabel, decimal } from '../shared/format.js'
import { Field, Menu, Slider, Switch } from '../shared/inputs.js'
import { Group } from './group.js'
import type { HostParts } from './host-parts.js'
import { Loops } from './loops.js'
import type { ModelProps } from './model.js'

const COUNT_INS = [0, 1, 2, 4]
const CLOCK_LABELS = { send: 'Send', follow: 'Follow' } as const

/** It is written to only when the tempo changes, so that it can be typed in while the stage's news keeps coming. */
function TempoInput({ model, id }: ModelProps & { id: string }): JSX.Element {
  const input = useRef<HTMLInputElement>(null)
  const text = useComputed(() => String(Math.round(model.state.transport.value.bpm ?? 0) || ''))
  const show = (): void => void (input.current && (input.current.value = text.value))
  useEffect(show, [text.value, model.loss.value])
  const send = async ({ value, valueAsNumber }: HTMLInputElement): Promise<void> => {
    if (!(await model.attempt('transport', { bpm: value === '' ? null : valueAsNumber }))) show()
  }
  return (
    <input ref={input} id={id} type="number" min={SLOWEST_BPM} max={FASTEST_BPM} placeholder="From the first loop"
      onChange={({ currentTarget }) => void send(currentTarget)} />
  )
}

/** The clock, the backing and the loops. */
export function BandTab({ model, parts }: ModelProps & { parts: HostParts }): JSX.Element {
  const { meter, countInBars, click, clickDb, backingDb, midiClock } = model.transport.value
  const change = model.changeTransport
  return (
    <>
      <Group title="Time">
        <Field label="Tempo">{(id) => <TempoInput model={model} id={id} />}</Field>
        <Field label="Meter">
          {(id) => <Menu id={id} value={meter} options={USUAL_METERS} onChange={(to) => change({ meter: to })} />}
        </Field>
        <Field label="Count-in">
          {(id) => <Menu id={id} value={countInBars} options={COUNT_INS} onChange={(to) => change({ countInBars: to })}
            labelOf={countInLabel} />}
        </Field>
        <Field label="Click">
          {(id) => (
            <>
              <Switch id={id} value={click} onChange={(to) => change({ click: to })} />
              <Slider aria-label="Click level" value={clickDb} min={-40} max={0} step={1}
                text={`${decimal(clickDb)} dB`} onChange={(to) => change({ clickDb: to })} />
            </>
          )}
        </Field>
      </Group>
      <Group title="Backing">
        {parts.backingFiles}
        <Field label="Backing level">
          {(id) => <Slider id={id} value={backingDb} min={-40} max={6} step={1} text={`${decimal(backingDb)} dB`}
            onChange={(to) => change({ backingDb: to })} />}
        </Field>
        <Field label="MIDI clock">
          {(id) => <Menu id={id} value={midiClock} options={[null, 'send', 'follow'] as const}
            labelOf={(way) => (way ? CLOCK_LABELS[way] : 'Off')} onChange={(to) => change({ midiClock: to })} />}
        </Field>
      </Group>
      <Loops model={model}>{parts.loopActions}</Loops>
    </>
  )
}
