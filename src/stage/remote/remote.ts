import type { MidiSink } from '../../midi/sink.js'
import type { LiveSettings } from '../live-settings.js'
import type { Looper } from '../looper/looper.js'
import type { Transport } from '../transport/transport.js'
import type { Action, Target } from './controller-map.js'

/** What the keys and the pedals can do to a stage. */
export interface Remote {
  readonly sound: LiveSettings
  readonly transport: Transport
  readonly looper: Looper
  /** Takes the messages of the keyboard that plays the instrument. */
  readonly keyboard: MidiSink
  readonly isRecording: boolean
  setRecording(on: boolean): void
  panic(): void
  /** Ends the live instrument's notes, and leaves the band playing. */
  endLiveNotes(): void
  learn(target: Target | null): void
  /** Takes a byte of another device's MIDI clock. */
  hearClock(status: number): void
  notify(text: string): void
  /** Runs an action, and turns its failure into a notice: nothing that is pressed may stop the show. */
  attempt(action: () => Promise<void> | void): void
}

/** What a key and a pedal alike can do, apart from changing a setting. */
export const PERFORM: Record<Action, (remote: Remote) => Promise<void> | void> = {
  loop: ({ looper }) => looper.pedal(),
  undo: ({ looper }) => looper.undo(),
  muteLayer: ({ looper }) => looper.muteNewest(),
  clearLoops: ({ looper }) => looper.clear(),
  tap: ({ transport }) => transport.tap(),
  startStop: ({ transport }) => (transport.pulse ? transport.stop() : transport.start()),
  click: ({ transport }) => transport.change({ click: !transport.settings.click }),
  nextPreset: ({ sound }) => sound.stepProgram(1),
  previousPreset: ({ sound }) => sound.stepProgram(-1),
  record: (remote) => remote.setRecording(!remote.isRecording),
  panic: (remote) => remote.panic(),
}
