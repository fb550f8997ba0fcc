import type { Notice, Reading, Update } from './messages.js'
import type { Stage } from './stage.js'

/** Thirty pictures a second scroll smoothly, and leave the processor to the sound. */
const UPDATE_MS = 33
const UPDATES_PER_STATE = 3
/** After a stall, the page needs the present more than the past. */
const MAX_WAITING_READINGS = 100
const MAX_NOTICES = 3

/** Passes a stage's news to the open pages. With none open it only keeps the last few notices. */
export class UpdateFeed {
  readonly close: () => void
  private notices: Notice[] = []

  constructor(private readonly stage: Stage) {
    this.close = stage.onNotice((text) => {
      if (text !== '') this.notices = [...this.notices, { text, atMs: Date.now() }].slice(-MAX_NOTICES)
    })
  }

  /** Sends updates until the function that it returns is called. */
  watch(send: (update: Update) => void): () => void {
    const readings: Reading[] = []
    const stopReadings = this.stage.onReading((reading) => {
      if (readings.push({ ...reading }) > MAX_WAITING_READINGS) readings.shift()
    })
    let updateCount = 0
    const timer = setInterval(() => {
      const slowNews = updateCount++ % UPDATES_PER_STATE === 0 && { state: this.stage.state(), notices: this.notices }
      send({ readings: readings.splice(0), ...slowNews })
    }, UPDATE_MS)
    return () => {
      clearInterval(timer)
      stopReadings()
    }
  }
}
