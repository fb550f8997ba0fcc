import { type Key, emitKeypressEvents } from 'node:readline'
import { printable, tell } from '../messages.js'
import { KEY_HELP, Keys } from '../../stage/remote/keys.js'
import type { Stage } from '../../stage/stage.js'
import { statusLine } from './status-line.js'

const REDRAW_MS = 100
/** In a log a status line is a line of its own, so it is written seldom: soon after the start, then now and again. */
const LOG_MS = { first: 1000, later: 10_000 }
/** Long enough to be read at a glance. */
const LINGER_MS = 1500
const CLEAR_LINE = '\r\x1b[K'
const NAMED_KEYS: Record<string, string> = { up: 'up', down: 'down', left: 'left', right: 'right', return: 'enter' }

/** The status line and the keys. With no terminal attached there are plain lines and no keys. */
export class Terminal {
  private timer: NodeJS.Timeout | undefined
  private flashed = { text: '', untilMs: 0 }
  private clippedUntilMs = 0
  private readsKeys = false

  constructor(private readonly stage: Stage) {
    stage.onNotice((_, text) => this.print(text))
    stage.onReading(({ inputClipped }) => {
      if (inputClipped) this.clippedUntilMs = performance.now() + LINGER_MS
    })
  }

  /** @param hasKeys Whether standard input is free to be read for keys. */
  start(hasKeys: boolean, onQuit: () => void): void {
    this.readsKeys = hasKeys && process.stdin.isTTY
    if (this.readsKeys) this.readKeys(onQuit)
    this.print(this.readsKeys ? 'Press ? for the keys, and q or Ctrl-C to stop.' : 'Ctrl-C stops it.')
    this.timer = setTimeout(() => this.draw(), process.stderr.isTTY ? 0 : LOG_MS.first)
  }

  stop(): void {
    clearTimeout(this.timer)
    if (process.stderr.isTTY && this.timer) process.stderr.write(CLEAR_LINE)
    this.timer = undefined
    if (this.readsKeys) process.stdin.setRawMode(false).pause()
  }

  print(text: string): void {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE)
    tell(text)
  }

  private readKeys(onQuit: () => void): void {
    const keys = new Keys(this.stage, (text) => (this.flashed = { text, untilMs: performance.now() + LINGER_MS }))
    emitKeypressEvents(process.stdin)
    // A terminal that is closed fails every read and write, and its hang-up ends the show in good order.
    process.stdin.on('error', () => {})
    process.stdin.setRawMode(true).on('keypress', (text: string | undefined, { name = '', ctrl }: Key) => {
      if (text === 'q' || (ctrl && (name === 'c' || name === 'd'))) onQuit()
      else if (text === '?' || text === 'h') for (const line of KEY_HELP) this.print(line)
      else keys.press(NAMED_KEYS[name] ?? text ?? '')
    })
  }

  private draw(): void {
    const { stage, flashed } = this
    const { isTTY, columns } = process.stderr
    const nowMs = performance.now()
    const status = statusLine({
      reading: stage.monitor.reading,
      state: stage.state(),
      hasClipped: nowMs < this.clippedUntilMs,
      engineDelaySeconds: stage.line.stream?.engineDelaySeconds ?? 0,
    })
    const line = printable(nowMs < flashed.untilMs ? `[${flashed.text}] ${status}` : status)
    // With wrapping switched off, a line that is too long cannot spill onto a second row.
    if (isTTY) process.stderr.write(`${CLEAR_LINE}\x1b[?7l${[...line].slice(0, columns || undefined).join('')}\x1b[?7h`)
    else tell(line)
    this.timer = setTimeout(() => this.draw(), isTTY ? REDRAW_MS : LOG_MS.later)
  }
}
