import { type ChildProcess, execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import { promisify } from 'node:util'

/** Long enough for the busiest machine. */
const START_TIMEOUT_SECONDS = 60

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
    const child = spawn('jackd', ['--name', this.name, ...timing, ...driver], {
      stdio: ['ignore', 'ignore', 'pipe'],
      env: { ...process.env, ...this.env },
    })
    await once(child, 'spawn')
    this.child = child
    const complaints = text(child.stderr)
    try {
      await this.run('jack_wait', '--wait', '--timeout', String(START_TIMEOUT_SECONDS))
    } catch {
      await this.end('SIGTERM')
      this.child = undefined
      throw new Error(`jackd did not start: ${await complaints}`)
    }
  }

  /** Runs one of JACK's tools against it. */
  async run(program: string, ...args: string[]): Promise<string> {
    return (await promisify(execFile)(program, args, { env: { ...process.env, ...this.env } })).stdout
  }

  /** Ends the server with no warning to its clients. */
  async crash(): Promise<void> {
    await this.end('SIGKILL')
  }

  /**
   * Ends the server and gives back its place. A computer has room for eight JACK servers, and one that dies of a signal
   * keeps its place until a server of the same name ends in peace. jackd does die, of SIGPIPE, when a client goes as it
   * stops.
   */
  async stop(): Promise<void> {
    await this.end('SIGTERM')
    if (this.child?.signalCode) {
      await this.start()
      await this.end('SIGTERM')
    }
    this.child = undefined
  }

  private async end(signal: NodeJS.Signals): Promise<void> {
    if (this.child?.kill(signal)) await once(this.child, 'exit')
  }
}
