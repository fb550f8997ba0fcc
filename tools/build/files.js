import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const GENERATED = join(ROOT, 'src', 'wasm', 'generated')
/** The folders that are written in AssemblyScript, and never run as JavaScript. */
export const ASSEMBLYSCRIPT_FOLDERS = ['src/wasm/kernels', 'src/wasm/runtime', 'src/engine/exports']

/**
 * @param {string} folder From the project's root.
 * @returns {string[]} Every file below it.
 */
export function filesIn(folder) {
  const base = join(ROOT, folder)
  if (!existsSync(base)) return []
  return readdirSync(base, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => join(base, name))
    .filter((path) => statSync(path).isFile())
}
