import { type ChildProcess, execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { promisify } from 'node:util'

const START_TIMEOUT_SECONDS = 20

let made = 0

/** A private JACK server on the dummy driver, at 48 kHz with periods of 128 samples. It needs no sound card. */
export class JackServer {
  private readonly name = `scatsynth-${process.pid}-${made++}`
  /** What a client needs to find this server and no other. */
  readonly env = { JACK_DEFAULT_SERVER: this.name, JACK_NO_START_SERVER: '1', JACK_NO_AUDIO_RESERVATION: '1' }
  private child: ChildProcess | undefined

  /** @param timing 'patient' waits for a late client, so that a busy computer loses no audio; 'real' does not. */
  constructor(private readonly timing: 'patient' | 'real') {
    process.once('exit', () => this.child?.kill())
  }

  async start(): Promise<void> {
    const timing = this.timing === 'patient' ? ['--no-realtime', '--sync'] : ['--realtime']
    const driver = ['-d', 'dummy', '--rate', '48000', '--period', '128']
    this.child = spawn('jackd', ['--name', this.name, ...timing, ...driver], {
      stdio: 'ignore',
      env: { ...process.env, ...this.env },
    })
    await once(this.child, 'spawn')
    await this.run('jack_wait', '--wait', '--timeout', String(START_TIMEOUT_SECONDS))
  }

  /** Runs one of JACK's tools against it. */
  async run(program: string, ...args: string[]): Promise<string> {
    return (await promisify(execFile)(program, args, { env: { ...process.env, ...this.env } })).stdout
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    const { child } = this
    this.child = undefined
    if (child?.kill(signal)) await once(child, 'exit')
  }
}
