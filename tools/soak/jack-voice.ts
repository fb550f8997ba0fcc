import { spawn } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import type { JackServer } from './jack-server.js'

const POLL_MS = 50

/** Waits until the server has a port whose name fits, and gives that name. */
export async function portLike(jack: JackServer, pattern: RegExp): Promise<string> {
  for (;;) {
    const port = (await jack.run('jack_lsp')).split('\n').find((name) => pattern.test(name))
    if (port !== undefined) return port
    await sleep(POLL_MS)
  }
}

/** Sings 48 kHz samples into a port over and over, through ALSA's JACK plug-in. Returns a way to stop. */
export async function singInto(jack: JackServer, port: string, samples: Float32Array): Promise<() => void> {
  const options = [
    '--quiet',
    '--device',
    'plug:jack',
    '--file-type',
    'raw',
    '--format',
    'FLOAT_LE',
    '--rate',
    '48000',
    '--buffer-time',
    '500000',
  ]
  const player = spawn('aplay', options, { stdio: ['pipe', 'ignore', 'ignore'], env: { ...process.env, ...jack.env } })
  const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength)
  // The pipe breaks when the player is stopped or its server goes.
  player.stdin.on('error', () => {})
  const repeat = (error?: Error | null): void => void (error || player.stdin.write(bytes, repeat))
  repeat()
  await jack.run('jack_connect', await portLike(jack, new RegExp(`\\.${player.pid}\\..*:out_000$`)), port)
  return () => player.kill()
}
