import type { JSX } from 'preact'
import { noteTitle } from '../../builder/wording.js'
import { clamp } from '../../dsp/math.js'
import { hzToKey } from '../../dsp/units.js'
import { capitalised, centsOff, keyLabel, percent, signed } from '../shared/format.js'
import { Field, Slider, Switch } from '../shared/inputs.js'
import { NumberField } from './number-field.js'
import { apply, change, edits, selected, settle } from './state.js'
import type { ShownNote } from './unsaved-edits.js'

/** As a recipe allows. */
const [LOWEST_HZ, HIGHEST_HZ] = [20, 4200]

function remarkOn({ derived, missing, skip, source, hasStaleMarkers }: ShownNote): string {
  if (derived) return `The recipe derives this template from ${source}. It follows the edits of that one.`
  if (skip) return 'The instrument does not play this template. It stays here, to be brought back.'
  if (hasStaleMarkers) return 'The recipe has markers past the end of this recording. The found ones are in use.'
  if (!missing) return ''
  return 'The recording is missing, so only dynamics and attack can change. If it has gone for good, leave it out.'
}

const setPitch = (pitchHz: number): void => apply({ pitchHz: clamp(pitchHz, LOWEST_HZ, HIGHEST_HZ) })

/** The chosen note's pitch and labels. */
export function Inspector(): JSX.Element {
  const note = selected.value
  const { pitchHz, source, part, derived } = note
  const title = noteTitle({ file: source, part })
  const isLocked = derived || note.missing
  const octaveButton = (factor: number, sign: string, meaning: string): JSX.Element => (
    <button
      aria-label={`${sign}, ${meaning}`} title={meaning} disabled={isLocked} onClick={() => setPitch(factor * pitchHz)}
    >
      {sign}
    </button>
  )
  return (
    <section id="inspector" class="panel" aria-label="The chosen template">
      <div class="row">
        <strong id="note-name">{keyLabel(hzToKey(pitchHz))}</strong>
        <span id="note-cents" class="hint">{signed(centsOff(hzToKey(pitchHz)))} ¢</span>
        <span id="source" class="one-line" title={title}>{title}</span>
      </div>
      <Field label="Pitch in Hz">
        {(id) => (
          <>
            <NumberField
              id={id} value={pitchHz} digits={2} min={LOWEST_HZ} max={HIGHEST_HZ} disabled={isLocked}
              onChange={setPitch}
            />
            {octaveButton(1 / 2, '÷2', 'an octave down')}
            {octaveButton(2, '×2', 'an octave up')}
          </>
        )}
      </Field>
      {(['dynamics', 'attack'] as const).map((label) => (
        <Field label={capitalised(label)}>
          {(id) => (
            <Slider
              id={id} value={note[label]} min={0} max={1} text={percent(note[label])} disabled={derived}
              onChange={(value) => change({ [label]: value })} onCommit={settle}
            />
          )}
        </Field>
      ))}
      <Field label="Leave out">
        {(id) => (
          <>
            <Switch id={id} value={note.skip} disabled={derived} onChange={(skip) => apply({ skip })} />
            <button id="revert" disabled={!note.isEdited} onClick={() => edits.revert(note.id)}>Revert</button>
          </>
        )}
      </Field>
      <p id="remark" class="hint" role="status">{remarkOn(note)}</p>
    </section>
  )
}
