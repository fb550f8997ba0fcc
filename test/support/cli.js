import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import processOnSpawn from 'process-on-spawn'

// tap would load itself into every process that a test starts, where its signal handlers change what Ctrl-C does.
processOnSpawn.removeAllListeners()
delete process.env.NODE_OPTIONS

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const BIN = join(ROOT, JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).bin.scatsynth)

const SCRATCH = mkdtempSync(join(tmpdir(), 'scatsynth-test-'))
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }))

/** A folder that goes when the test process ends. */
export const scratchFolder = () => mkdtempSync(join(SCRATCH, 'f'))

// No test reads or writes the real user's presets, profiles or instruments.
process.env.SCATSYNTH_HOME = scratchFolder()

export const childEnv = (extra = {}) => ({ ...process.env, ...extra })

/** Runs the command as a user would, and returns its `status`, `stdout` and `stderr`. */
export function scatsynth(args, { env, ...options } = {}) {
  return spawnSync(process.execPath, [BIN, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: childEnv(env),
    ...options,
  })
}

/** Test options that skip, saying why, when a program is missing. In CI nothing may be missing. */
export function needs(...programs) {
  const missing = programs.filter((program) => spawnSync('sh', ['-c', 'command -v "$1"', 'sh', program]).status !== 0)
  if (missing.length === 0) return {}
  if (process.env.CI) throw new Error(`CI must install ${missing.join(', ')}`)
  return { skip: `skipped: needs ${missing.join(', ')}` }
}
