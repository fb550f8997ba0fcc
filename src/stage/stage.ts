// What the performer's page needs of a running `play`. It all runs on the main thread, never the audio thread.
import type { Settings } from '../engine/settings.js'

/** One moment of the performance. Every number is finite. */
export interface Reading {
  /** Seconds of audio since the start. */
  timeSeconds: number
  /** The sung pitch; 0 when unvoiced. */
  pitchHz: number
  /** The pitch that the instrument plays, after snapping and the octave; 0 when it is silent. */
  soundingHz: number
  /** The voice's RMS level, on the same scale as `gateDb`. */
  inputDb: number
  /** The gate in force, whether set or found. */
  gateDb: number
  outputDb: number
  /** Whether a sample reached full scale since the reading before. */
  inputClipped: boolean
  outputClipped: boolean
  f1Hz: number
  f2Hz: number
}

/** What changes a few times a second at most. */
export interface StageState {
  settings: Settings
  /** The instrument in use, as `instruments()` names it or as the user gave its path. */
  instrument: string
  /** The octave in force: the setting, or else the instrument's own. */
  octave: number
  /** The preset last loaded or saved. */
  preset: string | null
  /** The notes that the engine snaps to, from the settings or a held chord, as a mask of twelve bits. */
  allowedNotes: number
  /** The recording that the instrument leans on most at present; null when it is silent. */
  template: { source: string; pitchHz: number; dynamics: number; attack: number } | null
  /** False while the audio device is away. */
  running: boolean
  /** From voice to sound, as well as it is known. */
  delayMs: number
  /** The share of each block's time that the engine takes, 0 to 1. */
  load: number
  dropouts: number
  recording: { folder: string; seconds: number } | null
  /** Null when there is no `--midi-in`. */
  controllers: {
    /** The setting that waits for a controller to move. */
    learning: string | null
    /** Each mapped setting's CC number. */
    mapped: Record<string, number>
  } | null
}

/** An action that fails throws a UserError, whose message the page shows. */
export interface Stage {
  /** Called some ten times a second while a page is open, so it does no I/O. */
  state(): StageState
  /** Gives 50 to 100 readings a second, in any batches. The listener copies what it keeps. Returns a way to stop. */
  onReading(listener: (reading: Readonly<Reading>) => void): () => void
  /** Gives what the terminal is told too: a device lost or back, a full disk. Returns a way to stop. */
  onNotice(listener: (text: string) => void): () => void

  /** The names to choose from. The page passes no other to `setInstrument` or `loadPreset`. */
  instruments(): Promise<string[]> | string[]
  presets(): Promise<string[]> | string[]

  /** Takes settings that the schema has already passed. Mute and bypass are among them. */
  change(settings: Partial<Settings>): Promise<void> | void
  setInstrument(name: string): Promise<void> | void
  loadPreset(name: string): Promise<void> | void
  /** Saves the present sound among the user's presets. It refuses a name that is not a plain file name. */
  savePreset(name: string): Promise<void> | void
  setRecording(on: boolean): Promise<void> | void
  panic(): void
  /** Gives the next controller that moves to this setting; null stops waiting. */
  learn(setting: keyof Settings | null): void
}
