import type { ComponentChildren, JSX } from 'preact'
import { clamp, share } from '../../dsp/math.js'
import { decimal } from '../shared/format.js'
import type { ReadingHistory } from './history.js'
import type { ModelProps } from './model.js'

/** Low enough to show a quiet room's noise under the gate. */
const FLOOR_DB = -80
/** Slow enough for the eye to catch a short note. */
const FALL_DB_PER_SECOND = 50
/** A singer who glances at the page after the phrase still sees that it clipped. */
const CLIP_HOLD_SECONDS = 3

interface MeterProps {
  side: 'input' | 'output'
  history: ReadingHistory
  children?: ComponentChildren
}

function Meter({ side, history, children }: MeterProps): JSX.Element {
  const recent = history.last(CLIP_HOLD_SECONDS)
  const fallenDb = recent.map((at) => at[`${side}Db`] - FALL_DB_PER_SECOND * (history.nowSeconds - at.timeSeconds))
  const levelDb = Math.round(clamp(Math.max(...fallenDb), FLOOR_DB, 0))
  const hasClipped = recent.some((reading) => reading[`${side}Clipped`])
  const title = side === 'input' ? 'In' : 'Out'
  return (
    <div class={`channel ${side}`}>
      <h2>{title}</h2>
      <div class="meter" role="meter" aria-label={`${title}put level`} aria-valuemin={FLOOR_DB} aria-valuemax={0}
        aria-valuenow={levelDb} aria-valuetext={`${decimal(levelDb)} dB${hasClipped ? ', clipping' : ''}`}
        style={{ '--level': share(levelDb, FLOOR_DB, 0) }}>
        {hasClipped && <div class="clip">Clip</div>}
        {children}
      </div>
      <div class="level" aria-hidden="true">{levelDb > FLOOR_DB ? decimal(levelDb) : '–'}</div>
    </div>
  )
}

/** The input and output levels, each with its clip light, and the gate on the input's scale. */
export function Meters({ model }: ModelProps): JSX.Element {
  const history = model.history.value
  const gateDb = history.readings.at(-1)?.gateDb ?? FLOOR_DB
  return (
    <section class="levels">
      <Meter side="input" history={history}>
        <div class="gate" style={{ '--gate': share(gateDb, FLOOR_DB, 0) }}>Gate</div>
      </Meter>
      <Meter side="output" history={history} />
    </section>
  )
}
