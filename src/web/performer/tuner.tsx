import type { JSX } from 'preact'
import { useRef } from 'preact/hooks'
import { centsOff, signed, spoken } from '../shared/format.js'
import { notify } from '../shared/toasts.js'
import type { ModelProps } from './model.js'

/** Within this, listeners hear a sung note as in tune. */
const IN_TUNE_CENTS = 10

function describe(label: string, cents: number): string {
  const distance = `${Math.abs(cents)} cents ${cents > 0 ? 'sharp' : 'flat'}`
  return `${spoken(label)}, ${Math.abs(cents) <= IN_TUNE_CENTS ? 'in tune' : distance}`
}

/** The nearest note and the distance from it. In a rest it keeps the last note, dimmed. */
export function Tuner({ model }: ModelProps): JSX.Element {
  const lastKey = useRef<number>(undefined)
  const sungKey = model.sungKey.value
  const key = (lastKey.current = sungKey ?? lastKey.current)
  const label = key === undefined ? '–' : model.labelOf(key)
  const cents = centsOff(key ?? 0)
  const description = key === undefined ? 'No note yet' : describe(label, cents)
  const tuning = sungKey === undefined ? 'resting' : Math.abs(cents) <= IN_TUNE_CENTS ? 'in-tune' : 'off'
  const [, letter, sign, octave] = /^(.)([♯♭]?)(.*)$/.exec(label) ?? []
  return (
    <section class={`tuner ${tuning}`}>
      <h2>You sing</h2>
      <div class="face" role="img" aria-label={description}>
        <div class="note">
          <span>{letter}</span>
          <span class="beside"><span>{sign}</span><span>{octave}</span></span>
        </div>
        <div class="dial" style={{ '--needle': 0.5 + cents / 100 }} />
        <div class="cents">{key === undefined ? 'Sing a note' : `${signed(cents)} ¢`}</div>
      </div>
      <button class="say" aria-keyshortcuts="N" onClick={() => notify(description)}>Say the last note</button>
    </section>
  )
}
