import type { JSX } from 'preact'
import { setForce } from '../../../score/edit.js'
import { percent, spoken } from '../../shared/format.js'
import { Field, Slider } from '../../shared/inputs.js'
import { COMMANDS, type EditCommand } from '../commands.js'
import type { SessionProps } from '../session.js'
import { describeChoice } from '../wording.js'
import { Tool } from './tool.js'

const EDITS = ['add', 'split', 'join', 'slur', 'snap', 'remove'] as const
const STEPS = ['up', 'down', 'earlier', 'later', 'shorter', 'longer'] as const

/** The edits as buttons, for a finger or a screen reader, under a line that says what is selected. */
export function NoteTools({ session }: SessionProps): JSX.Element {
  const { document, transport, selectsSeveral } = session
  const chosen = document.chosen.value
  const description = describeChoice(document.project.value, document.track.value, chosen)
  const tool = (id: (typeof EDITS | typeof STEPS)[number] | 'previous' | 'next'): JSX.Element => {
    const { name, keys, run, needsNoNote }: EditCommand = COMMANDS[id]
    const isArrow = keys.includes('Arrow')
    return (
      <Tool
        name={name}
        icon={id}
        keys={isArrow ? undefined : keys}
        rollKeys={keys}
        isIdle={chosen.length === 0 && !needsNoNote}
        onPress={() => session.attempt(() => run(session))}
      >
        {!isArrow && name.split(' ')[0]}
      </Tool>
    )
  }
  const force = chosen.at(0)?.force ?? 0
  const previewForce = (wanted: number): void => document.previewEdit((selection) => {
    const first = selection.notes.find((note) => selection.chosen.has(note))
    return setForce(selection, (own) => own + wanted - (first?.force ?? 0))
  })
  const keepForce = (): void => {
    document.keepPreview()
    transport.audition(document.chosen.value[0])
  }
  return (
    <div class="note-tools">
      <div class="choice">
        <div class="joined">{tool('previous')}{tool('next')}</div>
        <p class="one-line" aria-hidden="true">{description}</p>
        <p class="spoken" role="status">{spoken(description)}</p>
        <Tool
          name="Select several"
          icon="several"
          isOn={selectsSeveral.value}
          onPress={() => (selectsSeveral.value = !selectsSeveral.value)}
        />
      </div>
      <Field label="Force">
        {(id) => (
          <Slider
            id={id}
            min={0}
            max={1}
            value={force}
            text={chosen.length > 0 ? percent(force) : '–'}
            disabled={chosen.length === 0}
            onChange={previewForce}
            onCommit={keepForce}
          />
        )}
      </Field>
      <div class="joined edits" role="group" aria-label="Edit the notes">{EDITS.map(tool)}</div>
      <div class="joined steps" role="group" aria-label="Move the notes">{STEPS.map(tool)}</div>
    </div>
  )
}
