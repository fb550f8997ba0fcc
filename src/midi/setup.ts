// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { MIDI_PROFILES, type MidiProfile } from './profiles.js'
import type { MidiSettings } from './settings.js'

/** For a program, a kind of message or a controller that is not to be sent. */
export const UNSENT = -1

/** The `MidiSettings` and their `MidiProfile`, which say what each field means, as plain numbers. */
export interface MidiSetup {
  /** A place among `MIDI_PROFILES`. */
  profile: Int
  /** Counts from 0, as `program` does. */
  channel: Int
  program: Int
  bends: boolean
  bendRangeSemitones: Int
  overlapsLegato: boolean
  mpe: boolean
  transposeSemitones: Int
  certainty: number
  tuningHz: number
  /** The keys to snap to, as a mask. */
  allowedNotes: Int
  expressionKind: Int
  expressionController: Int
  expressionFloor: number
  vowelController: Int
  breathinessController: Int
  roughnessController: Int
}

export function midiSetup(settings: MidiSettings & { tuningHz: number }, allowedNotes: number): MidiSetup {
  const { midiProfile, transposeSemitones, certainty, tuningHz } = settings
  const profile: MidiProfile = MIDI_PROFILES[midiProfile]
  const { bends, overlapsLegato, mpe, expression } = profile
  const program = settings.midiProgram ?? profile.program
  return {
    bends, overlapsLegato, mpe, transposeSemitones, certainty, tuningHz, allowedNotes,
    profile: Object.keys(MIDI_PROFILES).indexOf(midiProfile),
    channel: settings.midiChannel - 1,
    program: program === null ? UNSENT : program - 1,
    bendRangeSemitones: settings.bendRangeSemitones ?? profile.bendRangeSemitones,
    expressionKind: expression?.kind ?? UNSENT,
    expressionController: expression?.controller ?? UNSENT,
    expressionFloor: expression?.floor ?? 0,
    vowelController: settings.vowelCc ?? profile.vowelController ?? UNSENT,
    breathinessController: settings.breathinessCc ?? UNSENT,
    roughnessController: settings.roughnessCc ?? UNSENT,
  }
}
