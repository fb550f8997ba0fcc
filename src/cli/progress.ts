import { printable } from './messages.js'

/** Work that ends sooner needs no bar. */
const QUIET_MS = 300
const REDRAW_MS = 100
const BAR_CELLS = 24
const CLEAR_LINE = '\r\x1b[K'

export interface BarOutput {
  isTTY?: boolean
  columns?: number
  write(text: string): unknown
}

function clock(seconds: number): string {
  const whole = Math.ceil(seconds)
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`
}

/** A one-line bar on standard error. It draws only on a terminal, so that logs stay clean. */
export class Progress {
  private readonly startedMs = performance.now()
  private nextDrawMs = this.startedMs + QUIET_MS
  private shown = false

  constructor(private readonly label: string, private readonly terminal: BarOutput = process.stderr) {}

  /**
   * Cheap enough to call for every block.
   * @param fraction 0 to 1, or undefined when the end is unknown.
   * @param detail What is being worked on now.
   */
  update(fraction: number | undefined, detail = ''): void {
    if (!this.terminal.isTTY) return
    const nowMs = performance.now()
    if (nowMs < this.nextDrawMs) return
    this.nextDrawMs = nowMs + REDRAW_MS
    const state = this.describe(fraction, (nowMs - this.startedMs) / 1000)
    const characters = [...printable(`${state}  ${this.label} ${detail}`.trimEnd())]
    const line = characters.slice(0, (this.terminal.columns || 80) - 1).join('')
    // With wrapping switched off, a line of wide characters cannot spill onto a second row.
    this.terminal.write(`${CLEAR_LINE}\x1b[?7l${line}\x1b[?7h`)
    this.shown = true
  }

  /** Erases the bar: call it at the end, and before printing a message. A later `update` draws it again. */
  clear(): void {
    if (this.shown) this.terminal.write(CLEAR_LINE)
    this.shown = false
  }

  private describe(fraction: number | undefined, elapsedSeconds: number): string {
    if (fraction === undefined || !(fraction > 0)) return `${clock(elapsedSeconds)} so far`
    const done = Math.min(1, fraction)
    const bar = '█'.repeat(Math.floor(done * BAR_CELLS)).padEnd(BAR_CELLS, '░')
    const percent = String(Math.floor(100 * done)).padStart(3)
    return `${bar} ${percent}%  ${clock(elapsedSeconds / done - elapsedSeconds)} left`
  }
}
