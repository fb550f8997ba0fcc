// Tells our lateness from the machine's. A witness on each core outranks every audio thread, so nothing that we do can
// hold it up: when it is late, the kernel or a virtual machine's host has stopped that core.
import { spawn, spawnSync } from 'node:child_process'
import { availableParallelism } from 'node:os'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'

/** JACK's own is 10. */
const WITNESS_PRIORITY = '80'

export interface Span {
  fromMs: number
  toMs: number
}

/** Undefined where real-time priority is not granted: a witness of ordinary rank would take our load for a stall. */
export function watchStalls(): { stalls: Span[]; stop(): void } | undefined {
  const realTime = ['--fifo', WITNESS_PRIORITY]
  if (spawnSync('chrt', [...realTime, 'true']).status !== 0) return undefined
  const program = fileURLToPath(new URL('witness.js', import.meta.url))
  const stalls: Span[] = []
  const witnesses = Array.from({ length: availableParallelism() }, (_, core) => {
    const words = [...realTime, 'taskset', '--cpu-list', String(core), process.execPath, program]
    const witness = spawn('chrt', words, { stdio: ['ignore', 'pipe', 'inherit'] })
    createInterface(witness.stdout).on('line', (line) => {
      const [fromMs, toMs] = line.split(' ').map(Number)
      stalls.push({ fromMs, toMs })
    })
    return witness
  })
  return { stalls, stop: () => witnesses.forEach((witness) => witness.kill()) }
}

/** How much of a span is left when the time in which any core was stopped is taken out. */
export function unstalledMs({ fromMs, toMs }: Span, stalls: readonly Span[]): number {
  let [freeMs, reachedMs] = [0, fromMs]
  for (const stall of stalls.filter((s) => s.toMs > fromMs && s.fromMs < toMs).sort((a, b) => a.fromMs - b.fromMs)) {
    freeMs += Math.max(0, stall.fromMs - reachedMs)
    reachedMs = Math.max(reachedMs, stall.toMs)
  }
  return freeMs + Math.max(0, toMs - reachedMs)
}
