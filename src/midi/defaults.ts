// What the audio thread needs of the settings, apart from their schema, so that it does not load zod.
import { MIDI_PROFILES } from './profiles.js'
import type { MidiSettings } from './settings.js'

/** A test keeps these the same as the schema's. */
export const DEFAULT_MIDI_SETTINGS: Readonly<MidiSettings> = {
  midiProfile: 'paper',
  midiChannel: 1,
  midiProgram: null,
  bendRangeSemitones: null,
  transposeSemitones: 0,
  certainty: 0.5,
  vowelCc: null,
  breathinessCc: null,
  roughnessCc: null,
}

export function bendRangeOf({ bendRangeSemitones, midiProfile }: MidiSettings): number {
  return bendRangeSemitones ?? MIDI_PROFILES[midiProfile].bendRangeSemitones
}
