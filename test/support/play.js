import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { writeWav } from '#src/node/audio-files/wav-writer.js'
import { sing } from '#src/voice/demo/singer.js'
import { BIN, childEnv, scratchFolder } from './cli.js'
import { centsFrom, rmsDb } from './listen.js'

/** Long enough for the busiest machine. */
const PATIENCE_MS = 90_000

/** Waits until `look` gives something, and returns that. */
export async function until(look, describe = () => look.toString()) {
  for (const startMs = Date.now(); Date.now() - startMs < PATIENCE_MS; await sleep(25)) {
    const found = await look()
    if (found) return found
  }
  throw new Error(`Gave up waiting for ${describe()}`)
}

/**
 * Starts a command and leaves it running, until the end of the test at the latest.
 * @param wrap Turns the command's words into those of a program that runs it.
 */
export function start(t, args, { env, wrap = (words) => words } = {}) {
  const [program, ...rest] = wrap([process.execPath, BIN, ...args.map(String)])
  const child = spawn(program, rest, { env: childEnv(env) })
  const run = {
    child,
    log: '',
    /** Resolves with the exit status, or the signal. */
    ended: once(child, 'close').then(([status, signal]) => status ?? signal),
    says: (pattern) =>
      until(
        () => pattern.exec(run.log),
        () => `${pattern} in: ${run.log}`,
      ),
    stop: (signal = 'SIGINT') => (child.kill(signal), run.ended),
  }
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (run.log += text))
  t.teardown(() => run.stop('SIGKILL'))
  return run
}

/** A note of 0.8 s in each second. */
export function repeatedNote(pitchHz, seconds) {
  const notes = Array.from({ length: seconds }, (_, n) => ({ startSeconds: n + 0.1, endSeconds: n + 0.9, pitchHz }))
  return sing(notes, { seconds, noiseDb: -75 })
}

const voices = scratchFolder()

export async function saved({ samples, sampleRateHz }) {
  const path = join(mkdtempSync(join(voices, 'take-')), 'voice.wav')
  await writeWav(path, [samples], sampleRateHz, 'float32')
  return path
}

/** For how long a sound is heard at this pitch, to within 10 cents. */
export function secondsInTune(sound, hz) {
  const steps = Array.from(
    { length: Math.floor((20 * sound.samples.length) / sound.sampleRateHz) - 2 },
    (_, n) => (n + 1) / 20,
  )
  return (
    steps.filter(
      (seconds) => rmsDb(sound, seconds - 0.01, seconds + 0.01) > -45 && Math.abs(centsFrom(sound, seconds, hz)) < 10,
    ).length / 20
  )
}

/** The keys that a list of messages leaves sounding. */
export function heldKeys(sent) {
  const held = new Set()
  for (const {
    bytes: [status, key],
  } of sent) {
    if (status >> 4 === 9) held.add(key)
    if (status >> 4 === 8) held.delete(key)
  }
  return [...held]
}
