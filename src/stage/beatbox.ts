import { fitKit } from '../drums/fit.js'
import type { Kit } from '../drums/kit.js'
import { verdictOn } from '../drums/learn.js'
import { KitLesson } from '../drums/lesson.js'
import { KitModel } from '../drums/model.js'
import { type DrumSounds, drumSoundsAt } from '../drums/sounds.js'
import { UserError, messageOf } from '../errors.js'
import { DRUM_CHANNEL, NOTE_ON } from '../midi/messages.js'
import type { MidiSink } from '../midi/sink.js'
import { voiceSetup } from '../voice/setup.js'
import type { AudioLine } from './audio-line.js'
import type { StageHost } from './host.js'
import type { LiveSettings } from './live-settings.js'
import type { BeatboxState } from './messages.js'

/** A hit is shown for this long, so that a page that is told ten times a second misses none. */
const SHOWN_SECONDS = 0.2

/** A stage's drums: their sounds, the kit that the voice plays them with, and the lesson that makes one. */
export class Beatbox implements MidiSink {
  kit: Kit | undefined
  /** The kit, fitted to the audio thread's rate. */
  model: KitModel | undefined
  private sounds: DrumSounds | undefined
  private lesson: KitLesson | undefined
  private verdict: string | null = null
  /** When each key was last struck. */
  private readonly struckSeconds = new Map<number, number>()

  constructor(
    private readonly line: AudioLine,
    private readonly sound: LiveSettings,
    private readonly host: Pick<StageHost, 'instruments' | 'storage'>,
    private readonly notify: (text: string, terminalText?: string) => void,
  ) {}

  /** Whether the voice may be beatboxing, so that its pitch says nothing of the singer's range. */
  get hasVoice(): boolean {
    return this.lesson !== undefined || (this.kit !== undefined && this.sound.settings.kitMode !== 'notes')
  }

  get struckKeys(): number[] {
    const struck = [...this.struckSeconds].filter(([, seconds]) => this.line.seconds < seconds + SHOWN_SECONDS)
    return struck.map(([key]) => key)
  }

  state(): BeatboxState {
    const { kit, lesson, verdict, struckKeys } = this
    const sounds = kit?.sounds.map(({ name, key }) => ({ name, key, isStruck: struckKeys.includes(key) })) ?? []
    return { sounds, verdict, lesson: lesson?.state ?? null }
  }

  /** Has drums be heard from now on. They are large, so they wait until something can strike them. */
  async loadSounds(): Promise<void> {
    const sounds = await this.host.instruments.loadDrumSounds()
    if (this.sounds) return
    this.sounds = sounds
    this.sendSounds()
  }

  /** Undefined takes the kit away. It plays MIDI at once, even if the sounds then fail to load. */
  async setKit(kit: Kit | undefined): Promise<void> {
    this.kit = kit
    this.verdict = kit ? verdictOn(kit) : null
    this.sendKit()
    if (kit) await this.loadSounds()
  }

  /** Asks for these sounds, with all else silent. With none, it ends the lesson and keeps the last kit. */
  teach(names: readonly string[] | null): void {
    const { line, sound } = this
    const { sampleRateHz } = line
    if (names && sampleRateHz === undefined) throw new UserError('There is no audio to learn from.')
    const setup = voiceSetup(sound.settings, sound.profile)
    this.lesson = names && sampleRateHz ? new KitLesson(names, sampleRateHz, setup) : undefined
    sound.set({ isHushed: this.lesson !== undefined })
  }

  /** Takes each block of the voice. */
  add(samples: Float32Array): void {
    const { lesson } = this
    if (!lesson?.add(samples)) return
    this.teach(null)
    this.keep(lesson).catch((error: unknown) => this.notify(messageOf(error)))
  }

  /** Takes what the engine has sent. */
  send(status: number, key: number): void {
    if (status === (NOTE_ON | DRUM_CHANNEL)) this.struckSeconds.set(key, this.line.seconds)
  }

  /** The audio has gone. */
  interrupt(): void {
    if (!this.lesson) return
    this.teach(null)
    this.notify('The kit was not learnt, since the audio stopped.')
  }

  /** Tells a fresh audio thread, whose time begins again. */
  brief(): void {
    this.struckSeconds.clear()
    this.sendSounds()
    if (this.kit ?? this.model) this.sendKit()
  }

  /** A kit that cannot be saved still plays, and one whose sounds do not load is still saved. */
  private async keep(lesson: KitLesson): Promise<void> {
    const kit = lesson.finish()
    const [path] = await Promise.all([this.host.storage.writeKit(kit), this.setKit(kit)])
    this.notify(path === undefined ? 'The kit is learnt.' : `The kit is learnt, and saved to ${path}`)
    if (this.sound.settings.kitMode === 'notes') await this.sound.change({ kitMode: 'both' })
  }

  private sendKit(): void {
    const { line, kit } = this
    if (line.sampleRateHz === undefined) return
    this.model = kit && fitKit(kit, line.sampleRateHz)
    line.send({ kind: 'kit', model: this.model ?? new KitModel() })
  }

  /** A drum at a time, so that the audio thread is never held up for long. */
  private sendSounds(): void {
    const { line, sounds } = this
    if (!sounds || line.sampleRateHz === undefined) return
    drumSoundsAt(sounds, line.sampleRateHz).samples.forEach((samples, key) => {
      if (samples.length > 0) line.send({ kind: 'drum', key, samples })
    })
  }
}
