// Whole processes, timed from outside.
import { spawnSync } from 'node:child_process'
import { COMMAND_PATH } from '../command-path.js'

const REPORT_MEMORY = new URL('report-memory.js', import.meta.url).href
/** The best of a few runs is the one least disturbed by the rest of the machine. */
const RUNS = 3

export interface Timing {
  seconds: number
  /** NaN for a program that does not report it. */
  peakMegabytes: number
}

/** @param script The command's file in some build, which need not be this one. */
export function commandOf(script: string, args: string[]): string[] {
  return [process.execPath, '--import', REPORT_MEMORY, script, ...args]
}

export function scatsynthCommand(...args: string[]): string[] {
  return commandOf(COMMAND_PATH, args)
}

/** Undefined when the program is not installed. */
export function timeCommand([program, ...args]: string[], runs: number = RUNS): Timing | undefined {
  let best: Timing | undefined
  for (let run = 0; run < runs; run++) {
    const startMs = performance.now()
    const { status, stderr, error } = spawnSync(program, args, {
      encoding: 'utf8',
      stdio: ['ignore', 'ignore', 'pipe'],
    })
    const seconds = (performance.now() - startMs) / 1000
    if (error) return undefined
    if (status !== 0) throw new Error(`${program} failed: ${stderr}`)
    if (seconds < (best?.seconds ?? Infinity))
      best = { seconds, peakMegabytes: Number(/peak kB (\d+)/.exec(stderr)?.[1]) / 1024 }
  }
  return best
}
