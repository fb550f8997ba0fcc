import { computed, effect, signal } from '@preact/signals'
import * as z from 'zod'
import type { Kit } from '../../drums/kit.js'
import { DEFAULT_SETTINGS, type Settings, settingsChangeSchema } from '../../engine/settings.js'
import { profileSchema } from '../../stage/calibration/profile.js'
import type { StageHost } from '../../stage/host.js'
import type { SettingName } from '../../stage/messages.js'
import { Stage } from '../../stage/stage.js'
import { takingTurns } from '../../stage/turns.js'
import { StageModel } from '../performer/model.js'
import { notifyFailure } from '../shared/toasts.js'
import type { BrowserDevices } from './audio-devices.js'
import { browserStorage, directLink } from './browser-stage.js'
import type { Library } from './library.js'
import { WebMidiPorts } from './midi-ports.js'
import { remembered } from './remembered.js'
import { TakeShelf } from './take-shelf.js'
import { type VoiceInput, WorkletLink } from './worklet-link.js'

const soundSchema = z.object({ preset: z.string().optional(), flags: settingsChangeSchema })

/** A page that opened muted would seem broken. */
const NOT_REMEMBERED = ['mute', 'bypass']

export interface OpenStage {
  stage: Stage
  model: StageModel
}

/** The live instrument: a stage, the voice that it hears, and when it may sound. Each change waits for the last. */
export class Live {
  /** Null until the user has started it. */
  readonly playing = signal<(OpenStage & { voice: VoiceInput }) | null>(null)
  readonly profile = remembered('profile', profileSchema.nullable(), null)
  readonly settings = computed((): Settings => ({ ...DEFAULT_SETTINGS, ...this.sound.value.flags }))
  readonly midi = new WebMidiPorts()
  readonly shelf = new TakeShelf()
  readonly host: StageHost
  private readonly sound = remembered('sound', soundSchema, { flags: {} })
  private readonly link: WorkletLink
  private opened?: OpenStage
  /** The stage that has the audio now: the Play screen's, or the one that monitors a take. */
  private sounding?: Stage
  private isShown = false
  private readonly inTurn = takingTurns()

  constructor(readonly devices: BrowserDevices, readonly library: Library) {
    const { midi, shelf } = this
    this.link = new WorkletLink(devices, midi)
    const storage = browserStorage(library)
    this.host = { audio: this.link, instruments: library, storage, takes: shelf, midiOut: midi }
    // A paused engine cannot end its note.
    devices.isPaused.subscribe((isPaused) => isPaused && midi.silence())
  }

  useMicrophone(): Promise<void> {
    return this.use(this.microphoneVoice())
  }

  /** @param file With none, the demo voice. */
  async useRecording(file?: File): Promise<void> {
    const [context, { recordedVoice }] = await Promise.all([this.devices.context(), import('./recorded-voice.js')])
    await this.use(recordedVoice(context, file))
    this.devices.microphone.close()
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      await this.hush()
      this.playing.peek()?.voice.close?.()
      this.playing.value = null
      this.devices.microphone.close()
    })
  }

  /** The instrument sounds only while the Play screen is shown. */
  setShown(isShown: boolean): void {
    this.isShown = isShown
    // The instrument arrives while the welcome is being read. A failure is told when it is asked for again.
    if (isShown) this.library.load(this.settings.peek().instrument).catch(() => undefined)
    this.inTurn(() => this.resume()).catch(notifyFailure)
  }

  /** Changes the Play screen's sound, whether or not it has been started. */
  async change(flags: Partial<Settings>): Promise<void> {
    this.sound.value = { ...this.sound.value, flags: { ...this.sound.value.flags, ...flags } }
    await this.opened?.stage.sound.change(flags)
  }

  /** The stage's comes first, since the store may have refused it. One that cannot be read is told of on Play. */
  async kit(): Promise<Kit | undefined> {
    return this.opened?.stage.beatbox.kit ?? this.host.storage.readKit?.().catch(() => undefined)
  }

  /** Plays the microphone with other settings, on a stage of their own. Null ends it. */
  monitor(flags: Partial<Settings> | null): void {
    this.inTurn(async () => {
      if (flags === null) return this.resume()
      const stage = await Stage.open(this.host, { flags, profile: this.profile.peek() ?? undefined })
      await this.start(stage, await this.microphoneVoice())
      this.kit().then((kit) => kit && stage.beatbox.setKit(kit)).catch(notifyFailure)
    }).catch(notifyFailure)
  }

  /** Lends the microphone, with the instrument silent. */
  async borrowMicrophone<Result>(use: (microphone: AudioNode) => Promise<Result>): Promise<Result> {
    const { microphone } = this.devices
    const wasOpen = microphone.isWanted
    const node = await microphone.open()
    return this.inTurn(async () => {
      await this.hush()
      return use(node).finally(() => {
        if (!wasOpen) microphone.close()
        return this.resume()
      })
    })
  }

  private async microphoneVoice(): Promise<VoiceInput> {
    const { microphone } = this.devices
    return { node: await microphone.open(), name: microphone.track.peek()?.label ?? '', isMicrophone: true }
  }

  private async use(opening: Promise<VoiceInput>): Promise<void> {
    const voice = await opening
    await this.inTurn(async () => {
      const { stage, model } = (this.opened ??= await this.openStage())
      await (this.isShown ? this.start(stage, voice) : this.hush())
      this.playing.peek()?.voice.close?.()
      this.playing.value = { stage, model, voice }
    })
  }

  private async resume(): Promise<void> {
    const playing = this.playing.peek()
    await (this.isShown && playing ? this.start(playing.stage, playing.voice) : this.hush())
  }

  private async start(stage: Stage, voice: VoiceInput): Promise<void> {
    if (stage === this.sounding && voice === this.link.voice) return
    await this.hush()
    this.link.voice = voice
    await stage.start()
    this.sounding = stage
    this.devices.microphone.dropBacklog()
  }

  private async hush(): Promise<void> {
    const stage = this.sounding
    this.sounding = undefined
    await stage?.stop()
    this.midi.silence()
  }

  /** Opens with the last visit's sound, unless its preset or instrument has gone. */
  private async openStage(): Promise<OpenStage> {
    const { host, devices, midi } = this
    const sound = this.sound.peek()
    const stage = await Stage.open(host, sound)
      .catch(() => Stage.open(host, { flags: sound.flags }))
      .catch(() => Stage.open(host))
    const model = new StageModel(directLink(stage))
    effect(() => stage.setProfile(this.profile.value ?? undefined))
    effect(() => {
      stage.roundTripSeconds = devices.roundTrip.value.seconds
    })
    effect(() => {
      if (model.isReady.value) this.remember(model.state.preset.value, model.state.settings.value)
    })
    midi.control(stage)
    host.storage.readKit?.().then((kit) => stage.beatbox.setKit(kit)).catch(notifyFailure)
    window.addEventListener('beforeunload', (event) => stage.state().looper.layers.length > 0 && event.preventDefault())
    return { stage, model }
  }

  private remember(preset: string | null, settings: Settings): void {
    const presetNames = Object.keys(this.opened?.stage.sound.preset?.settings ?? {})
    const flags = Object.entries(settings).filter(([name, value]) => !NOT_REMEMBERED.includes(name)
      && (value !== DEFAULT_SETTINGS[name as SettingName] || presetNames.includes(name)))
    this.sound.value = { preset: preset ?? undefined, flags: Object.fromEntries(flags) }
  }
}

export interface LiveProps {
  live: Live
}
