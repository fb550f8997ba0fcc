import type { JSX } from 'preact'
import { kitSettings } from '../../../drums/settings.js'
import { capitalised, countInLabel } from '../../shared/format.js'
import { Field, Menu, Switch } from '../../shared/inputs.js'
import type { SessionProps } from '../session.js'

const KIT_MODES = kitSettings.shape.kitMode.unwrap().options

export function Recording({ session }: SessionProps): JSX.Element {
  const { recorder, services } = session
  const { countInBars, monitors } = recorder
  const { seconds, isMeasured } = services.roundTrip.value
  const ms = Math.round(1000 * seconds)
  return (
    <section class="panel song" aria-labelledby="recording-title">
      <h2 id="recording-title">Recording</h2>
      <Field label="Count-in">
        {(id) => (
          <Menu
            id={id}
            value={countInBars.value}
            options={[0, 1, 2]}
            labelOf={countInLabel}
            onChange={(bars) => (countInBars.value = bars)}
          />
        )}
      </Field>
      <Field label="Play along">
        {(id) => (
          <>
            <Switch id={id} value={monitors.value} onChange={(isOn) => (monitors.value = isOn)} />
            <span class="hint">Needs headphones</span>
          </>
        )}
      </Field>
      {session.hasKit.value && (
        <Field label="Voice plays">
          {(id) => (
            <Menu
              id={id}
              value={services.settings.value.kitMode}
              options={KIT_MODES}
              labelOf={capitalised}
              onChange={(kitMode) => session.attempt(() => services.changeSettings({ kitMode }))}
            />
          )}
        </Field>
      )}
      <p class="hint">
        {isMeasured
          ? `Takes are lined up by the measured round trip, ${ms} ms.`
          : 'To line takes up exactly, measure the round trip in Setup.'}
      </p>
    </section>
  )
}
