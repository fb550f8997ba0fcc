import { spawn } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import type { JackServer } from './jack-server.js'

const POLL_MS = 50
/** Long enough for the busiest machine. */
const PATIENCE_MS = 90_000

async function retry<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (const startMs = Date.now(); Date.now() - startMs < PATIENCE_MS; await sleep(POLL_MS)) {
    const [outcome] = await Promise.allSettled([attempt()])
    if (outcome.status === 'fulfilled') return outcome.value
  }
  return attempt()
}

/** Waits until the server has a port whose name fits, and gives that name. */
export function portLike(jack: JackServer, pattern: RegExp): Promise<string> {
  return retry(async () => {
    const port = (await jack.run('jack_lsp')).split('\n').find((name) => pattern.test(name))
    if (port === undefined) throw new Error(`JACK has no port like ${pattern}`)
    return port
  })
}

/** A port is listed a little before its client is active, and cannot be connected until then. */
export async function connect(jack: JackServer, from: RegExp, to: string): Promise<void> {
  const source = await portLike(jack, from)
  await retry(() => jack.run('jack_connect', source, to))
}

/** Sings 48 kHz samples into a port over and over, through ALSA's JACK plug-in. Returns a way to stop. */
export async function singInto(jack: JackServer, port: string, samples: Float32Array): Promise<() => void> {
  const options = '--quiet --device plug:jack --file-type raw --format FLOAT_LE --rate 48000 --buffer-time 500000'
  const player = spawn('aplay', options.split(' '), {
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, ...jack.env },
  })
  const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength)
  // The pipe breaks when the player is stopped or its server goes.
  player.stdin.on('error', () => {})
  const repeat = (error?: Error | null): void => void (error || player.stdin.write(bytes, repeat))
  repeat()
  await connect(jack, new RegExp(`\\.${player.pid}\\..*:out_000$`), port)
  // aplay waits to finish a period before it heeds SIGTERM, and waits for ever if its server goes first.
  return () => player.kill('SIGKILL')
}
