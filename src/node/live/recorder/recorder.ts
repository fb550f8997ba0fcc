import { once } from 'node:events'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import type { Settings } from '../../../engine/settings.js'
import { messageOf } from '../../../errors.js'
import { packagePath } from '../../files/package-path.js'
import type { RunningAudio } from '../audio-host.js'
import type { Report } from '../audio/protocol.js'
import { BLOCK, MESSAGE, eachRecord } from '../audio/records.js'
import { Ledger } from '../midi/ledger.js'
import { TAKE_FILES, Take } from './take.js'

export interface TranscriptionJob {
  voicePath: string
  midiPath: string
  settings: Settings
}

/** Starts and ends takes. Nothing that goes wrong in it reaches the sound. */
export class Recorder {
  take: Take | undefined
  /** Knows the bend range and the program, which a take that starts later must begin with. */
  private readonly ledger = new Ledger()
  private transcriptions: Promise<void> = Promise.resolve()

  /** @param settings Gives the settings in force, for the transcription. */
  constructor(
    private readonly folder: string,
    private readonly settings: () => Settings,
    private readonly notify: (text: string) => void,
  ) {}

  /** Throws if the files cannot be made. */
  start({ sampleRateHz, engineDelaySeconds }: RunningAudio): void {
    if (this.take) return
    this.take = new Take(this.folder, sampleRateHz, engineDelaySeconds)
    this.ledger.repeatSetUp(this.take.midi)
    this.notify(`Recording to ${this.take.folder}`)
  }

  add({ blocks, messages }: Report): void {
    const { take } = this
    if (take) for (const block of eachRecord(blocks, BLOCK.length)) take.addBlock(block)
    for (const message of eachRecord(messages, MESSAGE.length)) {
      this.ledger.send(message[MESSAGE.status], message[MESSAGE.data1], message[MESSAGE.data2])
      take?.addMessage(message)
    }
    if (take) this.write(take, () => take.flushIfDue())
  }

  stop(): void {
    const { take } = this
    if (!take || !this.write(take, () => take.finish())) return
    this.close(take)
    if (take.seconds === 0) return
    const job = {
      voicePath: join(take.folder, TAKE_FILES.voice),
      midiPath: join(take.folder, TAKE_FILES.transcription),
      settings: this.settings(),
    }
    this.notify(`Recorded ${take.seconds.toFixed(1)} s to ${take.folder}; transcribing it.`)
    this.transcriptions = this.transcriptions.then(() => this.transcribe(job))
  }

  /** Resolves once every take has its transcription. */
  finished(): Promise<void> {
    return this.transcriptions
  }

  private write(take: Take, step: () => void): boolean {
    try {
      step()
      return true
    } catch (error) {
      this.close(take)
      this.notify(`The recording has stopped, and what it had is kept. ${messageOf(error)}`)
      return false
    }
  }

  private close(take: Take): void {
    this.take = undefined
    try {
      take.close()
    } catch (error) {
      // A network disk may report a failed write only now.
      this.notify(`The end of ${take.folder} may be missing: ${messageOf(error)}`)
    }
  }

  /** On a thread of its own, since a long take would keep the keys and the pedal waiting. */
  private async transcribe(job: TranscriptionJob): Promise<void> {
    try {
      await once(new Worker(packagePath('dist/src/node/live/recorder/transcription-thread.js'), { workerData: job }), 'exit')
    } catch (error) {
      this.notify(
        `There is no transcription, but "scatsynth midi" can make it from ${job.voicePath}. ${messageOf(error)}`,
      )
    }
  }
}
