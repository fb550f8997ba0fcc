const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
/** npm passes on the Ctrl-C that the terminal has sent already, which is not the user asking twice. */
const ECHO_MS = 1000
const INTERRUPTED_STATUS = 130

/** The end of a show, whatever brings it. A signal asks for it, and a second one does not wait for the tidying up. */
export class Ending {
  /** Resolves with the error that brought the end, if one did. */
  readonly reached: Promise<unknown>
  end!: (error?: unknown) => void
  private signalledAtMs: number | undefined

  constructor() {
    this.reached = new Promise((resolve) => (this.end = resolve))
    for (const signal of SIGNALS) process.on(signal, this.onSignal)
  }

  close(): void {
    for (const signal of SIGNALS) process.off(signal, this.onSignal)
  }

  private readonly onSignal = (): void => {
    this.signalledAtMs ??= performance.now()
    if (performance.now() - this.signalledAtMs > ECHO_MS) process.exit(INTERRUPTED_STATUS)
    this.end()
  }
}
