import { existsSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const GENERATED = join(ROOT, 'src', 'wasm', 'generated')
/** The folders that are written in AssemblyScript, and never run as JavaScript. */
export const ASSEMBLYSCRIPT_FOLDERS = ['src/wasm/kernels', 'src/wasm/runtime', 'src/engine/exports']
const BUILD_START = new Date()

/**
 * @param {string} folder From the project's root.
 * @returns {string[]} Every file below it.
 */
export function filesIn(folder) {
  const base = join(ROOT, folder)
  if (!existsSync(base)) return []
  return readdirSync(base, { recursive: true, encoding: 'utf8' })
    .map((name) => join(base, name))
    .filter((path) => statSync(path).isFile())
}

/**
 * @param {string} target
 * @param {string[]} sources
 * @returns {boolean} Whether the target is missing, or one of its sources is missing or newer.
 */
export function isStale(target, sources) {
  const madeMs = statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? -Infinity
  return sources.some((source) => (statSync(source, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > madeMs)
}

/**
 * Dates the target from the build's start, so that it is stale if a source was saved while it compiled.
 * @param {string} target
 * @param {string} text
 * @returns {void}
 */
export function writeTarget(target, text) {
  writeFileSync(target, text)
  utimesSync(target, BUILD_START, BUILD_START)
}
