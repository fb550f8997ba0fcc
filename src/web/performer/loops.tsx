import type { ComponentChildren, JSX } from 'preact'
import { useMemo } from 'preact/hooks'
import type { Settings } from '../../engine/settings.js'
import { STRAIGHT_PERCENT } from '../../score/score.js'
import type { StageState } from '../../stage/messages.js'
import { clockTime, counted, decimal, instrumentLabel, signed } from '../shared/format.js'
import { KeyButton, Menu, Slider } from '../shared/inputs.js'
import type { ModelProps } from './model.js'
import { PendingChanges } from './pending-changes.js'

type Layer = StageState['looper']['layers'][number]
type Timing = Pick<Layer, 'grid' | 'swingPercent'>

const SWUNG_PERCENT = 67
const TIMINGS: readonly Timing[] = [
  ...([null, '1/4', '1/8', '1/16', '1/8t'] as const).map((grid) => ({ grid, swingPercent: STRAIGHT_PERCENT })),
  ...(['1/8', '1/16'] as const).map((grid) => ({ grid, swingPercent: SWUNG_PERCENT })),
]
const TRANSPOSITIONS = [-24, ...Array.from({ length: 25 }, (_, step) => step - 12), 24]

function timingLabel({ grid, swingPercent }: Timing): string {
  return grid === null ? 'As sung' : `${grid}${swingPercent > STRAIGHT_PERCENT ? ' swung' : ''}`
}

function LayerRow({ model, layer, number }: ModelProps & { layer: Layer; number: number }): JSX.Element {
  const { id, muted, bars, position, noteCount, hitCount } = layer
  const isDrums = noteCount === 0 && hitCount > 0
  const send = (settings: Partial<Settings>): Promise<boolean> => model.attempt('layer', { id, settings })
  const pending = useMemo(() => new PendingChanges(send), [id])
  const changes = model.loss.value ? {} : pending.shown.value
  const { instrument, transposeSemitones, volumeDb } = { ...layer.settings, ...changes }
  const timing = TIMINGS.find((each) => timingLabel(each) === timingLabel(layer)) ?? layer
  return (
    <div class={muted ? 'layer muted' : 'layer'} role="group" aria-label={`Layer ${number}`}>
      <span class="turn" title={counted(bars, 'bar')} style={{ '--turned': position }}>{number}</span>
      <Menu aria-label="Layer instrument" value={isDrums ? 'drums' : instrument} disabled={isDrums}
        options={isDrums ? ['drums'] : model.menus.value.instruments} labelOf={instrumentLabel}
        onChange={(to) => pending.add({ instrument: to })} />
      <Menu aria-label="Grid" value={timing} options={TIMINGS} labelOf={timingLabel}
        onChange={({ grid, swingPercent }) => void model.attempt('layer', { id, grid, swingPercent })} />
      <Menu aria-label="Transpose" title="Semitones up or down" class="narrow" value={transposeSemitones}
        disabled={isDrums} options={TRANSPOSITIONS} labelOf={(semitones) => signed(semitones).replace(/^0/, '±0')}
        onChange={(to) => pending.add({ transposeSemitones: to })} />
      <Slider aria-label="Layer level" value={volumeDb} min={-40} max={12} step={1} text={`${decimal(volumeDb)} dB`}
        onChange={(to) => pending.add({ volumeDb: to })} />
      <button class="chip" aria-label="Mute layer" aria-pressed={muted}
        onClick={() => void model.attempt('layer', { id, muted: !muted })}>Mute</button>
      <button class="chip" aria-label="Clear layer"
        onClick={() => void model.attempt('clear-layer', { id })}>Clear</button>
    </div>
  )
}

/** A row for each of the looper's layers. The children are offered once there is one. */
export function Loops({ model, children }: ModelProps & { children: ComponentChildren }): JSX.Element {
  const { layers, phase, recordedSeconds, longestSeconds, mostLayers, canUndo } = model.state.looper.value
  const isEmpty = layers.length === 0
  const act = (action: 'undo' | 'clear'): void => void model.attempt('loop', { action })
  return (
    <div class="group loops" role="group" aria-label="Loops">
      <div class="loop-heading">
        <h2>Loops</h2>
        {!isEmpty && children}
        <KeyButton shortcut="Z" class="chip" disabled={!canUndo} onClick={() => act('undo')}>Undo</KeyButton>
        <button class="chip" disabled={isEmpty} onClick={() => act('clear')}>Clear all</button>
      </div>
      <div class="layers">
        {layers.map((layer, index) => <LayerRow key={layer.id} model={model} layer={layer} number={index + 1} />)}
        {['recording', 'overdubbing'].includes(phase) && (
          <p class="alarming">Recording layer {layers.length + 1}: {clockTime(recordedSeconds)}</p>
        )}
        {phase === 'empty' && (
          <p class="hint">
            Press Loop, sing a line, and press it again. The line repeats, and you can sing over it or add
            another: up to {mostLayers} layers of {clockTime(longestSeconds)}.
          </p>
        )}
      </div>
    </div>
  )
}
