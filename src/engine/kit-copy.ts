import type { KitModel } from '../drums/model.js'
import type { Core } from '../wasm/core.js'
import { writeKitModel } from '../wasm/generated/core.js'

/** Gives a core's engine a kit, in the place of any that it had. The first takes a fifth of a megabyte. */
export function copyKit(core: Core, model: KitModel): void {
  const at = core.allocate(() => core.call.beginKit())
  writeKitModel(core.memory, at, model)
  const { factor, means, keys, usualDb, pitchedSeconds } = model
  const tables = [factor, means, keys, usualDb, pitchedSeconds]
  tables.forEach((table, index) => core.floatsAt(core.call.kitTable(at, index)).set(table))
}
