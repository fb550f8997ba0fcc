// How soon `play` is ready, and in how much memory.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { median } from '../../src/dsp/math.js'
import { COMMAND_PATH } from '../command-path.js'
import { memoryMbOf } from '../process-memory.js'

const RUNS = 9
/** By then the garbage of starting has been collected, and the collectors' spaces have their size. */
const SETTLING_MS = 2000

export interface StartFigures {
  medianSeconds: number
  worstSeconds: number
  /** The most of any run, for both processes. NaN where it is not Linux. */
  megabytes: number
}

async function startOnce(args: string[], env: NodeJS.ProcessEnv): Promise<{ seconds: number; megabytes: number }> {
  const startMs = performance.now()
  const play = spawn(process.execPath, [COMMAND_PATH, 'play', ...args], { stdio: ['ignore', 'ignore', 'pipe'], env })
  const closed = once(play, 'close')
  try {
    const firstLine = String(await Promise.race([once(play.stderr, 'data'), closed]))
    const seconds = (performance.now() - startMs) / 1000
    if (!firstLine.startsWith('Playing')) throw new Error(`play did not start: ${firstLine}`)
    await sleep(SETTLING_MS)
    return { seconds, megabytes: process.platform === 'linux' ? memoryMbOf(play.pid!, 'Pss') : NaN }
  } finally {
    play.kill('SIGINT')
    await closed
  }
}

/** From starting the command to its line that says that it is playing. */
export async function timeStart(args: string[], env: NodeJS.ProcessEnv): Promise<StartFigures> {
  const runs = []
  for (let run = 0; run < RUNS; run++) runs.push(await startOnce(args, { ...process.env, ...env }))
  const seconds = runs.map((run) => run.seconds)
  return {
    medianSeconds: median(seconds),
    worstSeconds: Math.max(...seconds),
    megabytes: Math.max(...runs.map((run) => run.megabytes)),
  }
}
