import type { Page } from 'playwright-core'
import { mix } from '../../src/dsp/math.js'
import type { Random } from '../../src/dsp/random.js'
import { listInstruments } from '../../src/node/database/load.js'
import { listPresets } from '../../src/node/files/presets.js'
import { NOTE_NAMES } from '../../src/music/scale.js'
import { CONTROLS } from '../../src/stage/controls.js'
import type { Control, SettingValue } from '../../src/stage/messages.js'

/** These would give the engine a rest. */
const LEFT_ALONE = ['mute', 'bypass', 'gateDb', 'harmony', 'section', 'morphTo']
const SECTION = { harmony: '-3,-5', section: 'tenor-sax,trombone' }
export const LAYER_COUNT = 4
/** A layer is recorded in each such cycle, for the first few seconds of it. */
const CYCLE = { seconds: 7, recordedSeconds: 4 }
export const LAID_SECONDS = LAYER_COUNT * CYCLE.seconds
const CHORDS = ['Bbm7', 'F7', null]
const SETTINGS_AT_ONCE = 3

function oneOf<Value>(values: readonly Value[], random: Random): Value {
  return values[Math.floor(random.next() * values.length)]
}

function anyValue(control: Control, random: Random): SettingValue {
  if (control.kind === 'switch') return oneOf([true, false], random)
  if (control.kind === 'choice') return oneOf(control.options, random)
  if (control.kind === 'range') return mix(control.lowest, control.highest, random.next())
  return oneOf(control.name === 'key' ? NOTE_NAMES : CHORDS, random)
}

type Message = [route: string, body: object]

/** Lays four layers, and from then on takes back the last and lays it again. */
function pedalsAt(second: number): Message[] {
  const [cycle, place] = [Math.floor(second / CYCLE.seconds), second % CYCLE.seconds]
  const replaces = place === 0 && cycle >= LAYER_COUNT
  const actions = [...(replaces ? ['undo'] : []), ...(place === 0 || place === CYCLE.recordedSeconds ? ['pedal'] : [])]
  return actions.map((action) => ['loop', { action }])
}

async function soundChangeAt(second: number, random: Random): Promise<Message> {
  if (second % 10 === 9)
    return [
      'load-preset',
      {
        name: oneOf(
          (await listPresets()).filter(({ isBuiltIn }) => isBuiltIn),
          random,
        ).name,
      },
    ]
  if (second % 2 === 0) {
    const builtIns = listInstruments().filter(({ builtIn }) => builtIn)
    return ['instrument', { name: builtIns[(second / 2) % builtIns.length].name }]
  }
  const adjustable = CONTROLS.filter(({ name }) => !LEFT_ALONE.includes(name))
  const controls = Array.from({ length: SETTINGS_AT_ONCE }, () => oneOf(adjustable, random))
  return ['settings', Object.fromEntries(controls.map((control) => [control.name, anyValue(control, random)]))]
}

export function layerCountOn(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const loops = (await (await fetch('/api/loops')).json()) as { tracks: unknown[] } | null
    return loops?.tracks.length ?? 0
  })
}

/** Has the page send this second's pedals, and its change: an instrument, a few settings or a preset, in turn. */
export async function change(page: Page, second: number, random: Random): Promise<void> {
  const messages: Message[] = [await soundChangeAt(second, random), ['settings', SECTION], ...pedalsAt(second)]
  await page.evaluate(async (messages) => {
    for (const [route, body] of messages) {
      const response = await fetch(`/api/${route}`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify(body),
      })
      if (!response.ok) throw new Error(await response.text())
    }
  }, messages)
}
