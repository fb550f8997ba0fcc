import type { Settings } from '../../engine/settings.js'
import { messageOf } from '../../errors.js'
import { BLOCK, MESSAGE, type Report, eachRecord, sendMessages } from '../audio/records.js'
import type { RunningAudio, TakeStore } from '../host.js'
import { Ledger } from '../ledger.js'
import type { TakeState } from '../messages.js'
import { TakeWriter } from './take-writer.js'

const stateOf = ({ folder, seconds }: TakeWriter): TakeState => ({ folder: folder.location, seconds })

/** Starts and ends takes. Nothing that goes wrong in it reaches the sound. */
export class Recorder {
  lastTake: TakeState | null = null
  private take: TakeWriter | undefined
  /** Knows the bend range and the program, which a take that starts later must begin with. */
  private readonly ledger = new Ledger()
  private transcriptions: Promise<void> = Promise.resolve()

  /** @param settings Gives the settings in force, for the transcription. */
  constructor(
    private readonly store: TakeStore,
    private readonly settings: () => Settings,
    private readonly notify: (text: string) => void,
  ) {}

  get currentTake(): TakeState | null {
    return this.take ? stateOf(this.take) : null
  }

  /** Throws if the files cannot be made. */
  start(audio: RunningAudio): void {
    if (this.take) return
    this.take = new TakeWriter(this.store.create(), audio)
    this.ledger.repeatSetUp(this.take.midi)
    this.notify(`Recording to ${this.take.folder.location}`)
  }

  add(report: Report): void {
    const { take } = this
    sendMessages(report, this.ledger)
    if (!take) return
    for (const block of eachRecord(report.blocks, BLOCK.length)) take.addBlock(block)
    for (const message of eachRecord(report.messages, MESSAGE.length)) take.addMessage(message)
    this.write(take, () => take.flushIfDue())
  }

  stop(): void {
    const { take } = this
    if (!take || !this.write(take, () => take.finish())) return
    this.close(take)
    const { folder, seconds } = take
    if (seconds === 0) return
    const finished = { seconds, settings: this.settings() }
    this.notify(`Recorded ${seconds.toFixed(1)} s to ${folder.location}; transcribing it.`)
    this.transcriptions = this.transcriptions
      .then(() => folder.finish(finished))
      .catch((error: unknown) => this.notify(`${folder.location} is kept, with no transcription. ${messageOf(error)}`))
  }

  /** Resolves once every take has its transcription. */
  finished(): Promise<void> {
    return this.transcriptions
  }

  private write(take: TakeWriter, step: () => void): boolean {
    try {
      step()
      return true
    } catch (error) {
      this.close(take)
      this.notify(`The recording has stopped, and what it had is kept. ${messageOf(error)}`)
      return false
    }
  }

  private close(take: TakeWriter): void {
    this.take = undefined
    this.lastTake = stateOf(take)
    try {
      take.close()
    } catch (error) {
      // A network disk may report a failed write only now.
      this.notify(`The end of ${take.folder.location} may be missing: ${messageOf(error)}`)
    }
  }
}
