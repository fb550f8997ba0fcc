import type { ReadonlySignal, Signal } from '@preact/signals'
import type { Kit } from '../../drums/kit.js'
import type { DrumSounds } from '../../drums/sounds.js'
import type { Settings } from '../../engine/settings.js'
import type { Instrument } from '../../instrument/instrument.js'
import type { Score } from '../../score/score.js'
import type { PlayedTake } from './take-shelf.js'

/** Files for the Takes screen. */
export interface Delivery {
  files: readonly File[]
  /** The recordings were sung on the Play screen, so its settings for the singer apply. */
  isOwnVoice?: boolean
  /** The clock that they were sung to. */
  timing?: Pick<Score, 'tempo' | 'meter'>
}

/** What the app's screens share. A call that fails throws a UserError that says what to do. */
export interface Services {
  /** The app's one context, running, on the chosen output. The first call must come from a click or a key. */
  audio(): Promise<AudioContext>
  /** The chosen microphone in that context, with voice processing off. Disconnect only your own nodes from it. */
  microphone(): Promise<AudioNode>
  /** Closes the microphone, unless the Play screen is using it. */
  releaseMicrophone(): void
  /** From a sample's time in the context to its return through the microphone; the browser's guess until measured. */
  roundTrip: ReadonlySignal<{ seconds: number; isMeasured: boolean }>
  /** The names that `loadInstrument` takes. */
  instruments: readonly string[]
  /** Fetches an instrument the first time, and then gives the same object. */
  loadInstrument(name: string): Promise<Instrument>
  loadDrumSounds(): Promise<DrumSounds>
  /** The Play screen's settings. */
  settings: ReadonlySignal<Settings>
  changeSettings(change: Partial<Settings>): Promise<void>
  /** The kit that has been taught, if any. */
  kit(): Promise<Kit | undefined>
  /** Lets the live instrument sound away from the Play screen, as while recording. It starts with those settings. */
  monitor(settings: Partial<Settings> | null): void
  /** Files that wait for the Takes screen, which empties the list: dropped ones, and the Play screen's. */
  inbox: Signal<readonly Delivery[]>
  playedTakes: ReadonlySignal<readonly PlayedTake[]>
}

export interface ScreenProps {
  services: Services
  /** A screen stays mounted, and hidden, once the user has left it. */
  isShown: boolean
}
