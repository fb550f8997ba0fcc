import { clamp, share } from '../../dsp/math.js'
import { byId, setAttribute, setShare, setText } from '../shared/dom.js'
import { decimal } from '../shared/format.js'
import type { Reading } from '../../stage/stage.js'
import { HISTORY_SECONDS, type History } from './history.js'

/** Low enough to show a quiet room's noise under the gate. */
const FLOOR_DB = -80
/** Slow enough for the eye to catch a short note. */
const FALL_DB_PER_SECOND = 50
/** A singer who glances at the page after the phrase still sees that it clipped. */
const CLIP_HOLD_SECONDS = HISTORY_SECONDS / 2

/** The input and output levels, each with its clip light, and the gate on the input's scale. */
export function showMeters(history: History): void {
  const recent = history.last(CLIP_HOLD_SECONDS)
  const fallen = (db: number, { timeSeconds }: Reading): number =>
    db - FALL_DB_PER_SECOND * (history.nowSeconds - timeSeconds)
  const inputDb = Math.max(...recent.map((reading) => fallen(reading.inputDb, reading)))
  const outputDb = Math.max(...recent.map((reading) => fallen(reading.outputDb, reading)))
  showMeter(
    'input',
    inputDb,
    recent.some(({ inputClipped }) => inputClipped),
  )
  showMeter(
    'output',
    outputDb,
    recent.some(({ outputClipped }) => outputClipped),
  )

  const gateDb = recent.at(-1)?.gateDb ?? FLOOR_DB
  setShare(byId('input-meter'), 'gate', share(gateDb, FLOOR_DB, 0))
}

function showMeter(side: 'input' | 'output', levelDb: number, hasClipped: boolean): void {
  const meter = byId(`${side}-meter`)
  const shownDb = Math.round(clamp(levelDb, FLOOR_DB, 0))
  setShare(meter, 'level', share(levelDb, FLOOR_DB, 0))
  setAttribute(meter, 'aria-valuenow', shownDb)
  setAttribute(meter, 'aria-valuetext', `${decimal(shownDb)} dB${hasClipped ? ', clipping' : ''}`)
  setText(byId(`${side}-db`), shownDb > FLOOR_DB ? decimal(shownDb) : '–')
  byId(`${side}-clip`).classList.toggle('lit', hasClipped)
}
