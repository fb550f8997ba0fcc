import type { Settings } from '../engine/settings.js'
import type { Reading, Silence } from './messages.js'

/** A working microphone always has some hiss, so this much of exact zeros from the start means a muted one. */
const MUTED_SECONDS = 4
/** After it has been heard, this much may mean that it was unplugged. */
const UNPLUGGED_SECONDS = 1
/** Under this volume nothing would be heard on a stage. */
const FAINT_VOLUME_DB = -50
/** The note that a panic ends is still in the readings for a moment. */
const PANIC_SECONDS = 0.25
/** A voice stands this far over the room. The room's level is the least that has been heard, and it creeps up. */
const VOICE_OVER_ROOM_DB = 15
const ROOM = { quietestDb: -70, creepDbPerSecond: 2 }
/** The gate is blamed after it has held back this much sound, and until it has held back none for this long. */
const GATED = { blamedSeconds: 0.7, forgivenSeconds: 4 }

const TEXTS: Record<Silence['cause'], string> = {
  noAudio: 'The audio device is away. The sound goes on by itself when it is back.',
  mute: 'No sound, and no MIDI notes.',
  bypass: 'The audience hears your own voice.',
  noInput: 'Nothing comes from the microphone. It is muted or unplugged, or this program may not use it.',
  panic: 'Every note was ended. The next one plays again.',
  gate: 'The gate is above your voice. Lower it, or set it to Auto.',
  noOutput: 'No audio output is in use, so nothing is heard here.',
  volume: 'The volume is at or near its lowest.',
}

export interface Circumstances {
  settings: Settings
  isRunning: boolean
  hasOutput: boolean
}

/** Works out why the instrument is not heard, when anything but the singer's rest explains it. */
export class SilenceWatch {
  /** A noise gate ahead of us gives zeros in every rest, so a microphone that has been heard is only ever quiet. */
  private input: 'unheard' | 'muted' | 'heard' | 'quiet' = 'unheard'
  private sincePanicSeconds: number | undefined
  private roomDb = 0
  private gatedSeconds = 0
  private sinceGatedSeconds = 0

  /** @param onDeadInput Told once each time that the microphone stays at exactly 0. */
  constructor(private readonly onDeadInput: (input: 'muted' | 'quiet') => void) {}

  /** Call it each time that the audio starts. */
  reset(): void {
    this.input = 'unheard'
    this.sincePanicSeconds = undefined
  }

  panic(): void {
    this.sincePanicSeconds = 0
  }

  /** @param deadSeconds How long the microphone has given exactly 0. */
  watchInput(deadSeconds: number): void {
    if (deadSeconds === 0) this.input = 'heard'
    else if (this.input === 'unheard' && deadSeconds > MUTED_SECONDS) this.onDeadInput((this.input = 'muted'))
    else if (this.input === 'heard' && deadSeconds > UNPLUGGED_SECONDS) this.onDeadInput((this.input = 'quiet'))
  }

  /** @param seconds How long the reading lasted. */
  add({ inputDb, gateDb, soundingHz }: Reading, seconds: number): void {
    if (this.sincePanicSeconds !== undefined) {
      this.sincePanicSeconds += seconds
      if (soundingHz > 0 && this.sincePanicSeconds > PANIC_SECONDS) this.sincePanicSeconds = undefined
    }
    this.roomDb = Math.max(ROOM.quietestDb, Math.min(inputDb, this.roomDb + ROOM.creepDbPerSecond * seconds))
    const isHeldBack = inputDb < gateDb && inputDb > this.roomDb + VOICE_OVER_ROOM_DB
    this.sinceGatedSeconds = isHeldBack ? 0 : this.sinceGatedSeconds + seconds
    if (soundingHz > 0 || this.sinceGatedSeconds > GATED.forgivenSeconds) this.gatedSeconds = 0
    else if (isHeldBack) this.gatedSeconds += seconds
  }

  explain({ settings, isRunning, hasOutput }: Circumstances): Silence | null {
    const holds: Record<Silence['cause'], boolean> = {
      noAudio: !isRunning,
      mute: settings.mute,
      bypass: settings.bypass,
      noInput: this.input === 'muted',
      gate: settings.gateDb !== null && this.gatedSeconds > GATED.blamedSeconds,
      volume: settings.volumeDb <= FAINT_VOLUME_DB,
      panic: this.sincePanicSeconds !== undefined,
      noOutput: !hasOutput,
    }
    const cause = (Object.keys(holds) as Silence['cause'][]).find((name) => holds[name])
    return cause ? { cause, text: TEXTS[cause] } : null
  }
}
