import type { Core } from '../wasm/core.js'
import { writeBehaviour, writeTemplate } from '../wasm/generated/core.js'
import { behaviourOf } from '../instrument/behaviour.js'
import type { Instrument } from '../instrument/instrument.js'

/** 32 kB of new memory takes a few hundredths of a millisecond, most of it in page faults. */
const STEP_VALUES = 16384

/** Work that is done a step at a time, so that an audio thread can do it between blocks. */
export type Steps<Result> = Generator<void, Result>

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const { done, value } = steps.next()
    if (done) return value
  }
}

function* copyShorts(core: Core, values: Int16Array, address: number): Steps<void> {
  for (let from = 0; from < values.length; from += STEP_VALUES) {
    yield
    core.shortsAt(address, values.length).set(values.subarray(from, from + STEP_VALUES), from)
  }
}

/** Copies an instrument into the core's memory, and gives its address there. A core takes one at a time. */
export function* copyInstrument(core: Core, { drive, templates }: Instrument): Steps<number> {
  const { call } = core
  const behaviourAt = core.allocate(() => call.beginInstrument())
  writeBehaviour(core.memory, behaviourAt, behaviourOf(drive))
  for (const template of templates) {
    const { frameCount, harmonicCount, transient } = template
    const at = core.allocate(() => call.addTemplate(frameCount, harmonicCount, transient.length))
    writeTemplate(core.memory, at, template)
    core.floatsAt(call.transientOf(at)).set(transient)
    yield* copyShorts(core, template.levels, call.levelsOf(at))
    yield* copyShorts(core, template.phases, call.phasesOf(at))
    yield* copyShorts(core, template.residual, call.residualOf(at))
  }
  yield
  return core.allocate(() => call.endInstrument())
}
