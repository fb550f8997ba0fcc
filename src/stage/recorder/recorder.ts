import { channelCountOf } from '../../engine/lineup.js'
import { messageOf } from '../../errors.js'
import { encodeMidiFile, encodeMidiScore } from '../../formats/midi/write.js'
import type { Project } from '../../formats/project-model.js'
import { DRUM_CHANNEL, NOTE_ON } from '../../midi/messages.js'
import { barBeats } from '../../score/notes.js'
import type { TempoChange } from '../../score/score.js'
import type { AudioLine } from '../audio-line.js'
import { BLOCK, BLOCK_SAMPLES, MESSAGE, type AudioReport, eachRecord } from '../audio/records.js'
import type { Beatbox } from '../beatbox.js'
import type { FinishedTake, RunningAudio, TakeStore } from '../host.js'
import type { KeyRelay } from '../key-relay.js'
import { Ledger } from '../ledger.js'
import type { LiveSettings } from '../live-settings.js'
import type { Looper } from '../looper/looper.js'
import type { TakeState } from '../messages.js'
import { isClockStatus } from '../midi-clock.js'
import type { Transport } from '../transport/transport.js'
import { joinPulses } from './take-tempo.js'
import { TAKE_FILES, TakeWriter } from './take-writer.js'

/** What a take is a recording of. */
export interface TakeSources {
  line: AudioLine
  sound: LiveSettings
  transport: Transport
  looper: Looper
  beatbox: Beatbox
  keyboard: KeyRelay
}

async function loopFiles(loops: Project | null): Promise<FinishedTake['files']> {
  if (!loops) return {}
  const { encodeProject } = await import('../../formats/project.js')
  return {
    [TAKE_FILES.loopsMidi]: encodeMidiScore(loops, { name: loops.name, bendRangeSemitones: 12 }),
    [TAKE_FILES.loopsProject]: await encodeProject(loops),
  }
}

const stateOf = ({ folder, seconds }: TakeWriter): TakeState => ({ folder: folder.location, seconds })

/** Starts and ends takes. Nothing that goes wrong in it reaches the sound. */
export class Recorder {
  lastTake: TakeState | null = null
  private take: TakeWriter | undefined
  /** Knows the bend range and the program, which a take that starts later must begin with. */
  private readonly ledger = new Ledger()
  /** Each tempo that the clock has had during the take. */
  private pulses: TempoChange[] = []
  private hasHits = false
  private transcriptions: Promise<void> = Promise.resolve()

  constructor(
    private readonly store: TakeStore,
    private readonly performance: TakeSources,
    private readonly notify: (text: string, terminalText?: string) => void,
  ) {
    performance.transport.pulses.add((pulse) => this.addPulse(pulse))
    performance.keyboard.messages.add((...message) => this.take?.at(performance.line.seconds).send(...message))
  }

  get currentTake(): TakeState | null {
    return this.take ? stateOf(this.take) : null
  }

  /** Throws if the files cannot be made. */
  start(audio: RunningAudio): void {
    if (this.take) return
    const { line, sound, transport, keyboard } = this.performance
    const setup = { ...audio, roundTripSeconds: line.roundTripSeconds, channelCount: channelCountOf(sound.settings) }
    this.take = new TakeWriter(this.store.create(), setup)
    this.pulses = []
    this.hasHits = false
    if (transport.pulse) this.addPulse(transport.pulse)
    this.ledger.repeatSetUp(this.take)
    if (sound.playsKeys) keyboard.repeatSetUp(this.take)
    // On a page the button says so, and a notice would hide the pitch just as it is needed.
    this.notify('', `Recording to ${this.take.folder.location}`)
  }

  add({ blocks, messages }: AudioReport): void {
    for (const block of eachRecord(blocks, BLOCK.length)) {
      if (this.take) this.write(this.take, (take) => take.addBlock(block))
    }
    const { take } = this
    for (const record of eachRecord(messages, MESSAGE.length)) {
      const [status, data1, data2] = record.subarray(MESSAGE.status)
      if (isClockStatus(status)) continue
      this.ledger.send(status, data1, data2)
      this.hasHits ||= status === (NOTE_ON | DRUM_CHANNEL)
      // A message counts as sent at the end of the block in which it arose.
      take?.at(((record[MESSAGE.blockIndex] + 1) * BLOCK_SAMPLES) / take.setup.sampleRateHz).send(status, data1, data2)
    }
    if (take) this.write(take, () => take.flushIfDue())
  }

  stop(): void {
    const { take } = this
    if (!take || !this.write(take, () => take.finish())) return
    this.close(take)
    const { folder, seconds } = take
    if (seconds === 0) return
    const [finished, loops] = [this.summary(take), this.performance.looper.project()]
    const done = `Recorded ${seconds.toFixed(1)} s to ${folder.location}`
    this.notify(`${done}.`, `${done}; transcribing it.`)
    this.transcriptions = this.transcriptions
      .then(async () => folder.finish({ ...finished, files: { ...finished.files, ...(await loopFiles(loops)) } }))
      .catch((error: unknown) => this.notify(`${folder.location} is kept, with no transcription. ${messageOf(error)}`))
  }

  /** Resolves once every take has its transcription. */
  finished(): Promise<void> {
    return this.transcriptions
  }

  private addPulse(pulse: TempoChange): void {
    if (this.take && this.performance.transport.settings.bpm !== null) this.pulses.push(pulse)
  }

  private summary({ seconds, startSeconds, setup, log }: TakeWriter): FinishedTake {
    const { sound, transport, beatbox } = this.performance
    const { meter } = transport
    const plain = { seconds, settings: sound.settings, kit: this.hasHits ? beatbox.kit : undefined, meter, files: {} }
    if (this.pulses.length === 0) return plain
    // The bar lines go where a voice that was in time with the click has them.
    const shift = setup.roundTripSeconds - startSeconds
    const pulses = this.pulses.map((pulse) => ({ ...pulse, seconds: pulse.seconds + shift }))
    const timing = { tempo: joinPulses(pulses, barBeats(meter)), meter }
    return { ...plain, ...timing, files: { [TAKE_FILES.sent]: encodeMidiFile(log, timing) } }
  }

  private write(take: TakeWriter, step: (take: TakeWriter) => void): boolean {
    try {
      step(take)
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
