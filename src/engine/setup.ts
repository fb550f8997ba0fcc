// @core Compiled to WebAssembly, under the rules in docs/core.md.
// The settings as the core takes them: plain numbers, with every default, name and profile already looked up.
import { type KitSetup, kitSetup } from '../drums/setup.js'
import { type MidiSetup, midiSetup } from '../midi/setup.js'
import { allowedNotes } from '../music/key.js'
import { NO_NOTES } from '../music/scale.js'
import { type PlayerSetup, type SungVowels, playerSetup } from '../player/setup.js'
import { type SingerLevels, type VoiceSetup, voiceSetup } from '../voice/setup.js'
import type { Settings } from './settings.js'

/** What a profile fixes: what soft and loud, shut and open are for this singer. */
export type Singer = SingerLevels & { vowels?: SungVowels }

export interface MixSetup {
  passesConsonants: boolean
  dry: number
  room: number
  volumeDb: number
  mute: boolean
  bypass: boolean
}

/** The engine keeps the one that it is given, which must not change until it is given another. */
export interface EngineSetup {
  voice: VoiceSetup
  player: PlayerSetup
  mix: MixSetup
  midi: MidiSetup
  kit: KitSetup
}

export interface SetupOptions {
  /** Notes play the instrument, and the voice does not. Keys then sound at their own octave unless a setting says. */
  playsNotes?: boolean
  /** The tones of a chart's chord, as a mask, where `heldNotes` are its scale. */
  chordNotes?: number
  /** Moves the sound. The setting of that name moves the MIDI keys. */
  transposeSemitones?: number
}

/** @param heldNotes Held on a keyboard, as a mask with C as bit 0. While there are any, they replace the scale. */
export function engineSetup(
  settings: Settings, singer?: Singer, heldNotes: number = NO_NOTES, options: SetupOptions = {},
): EngineSetup {
  const { unvoiced, dry, room, volumeDb, mute, bypass } = settings
  const notes = heldNotes === NO_NOTES ? allowedNotes(settings) : heldNotes
  const isChord = heldNotes !== NO_NOTES || settings.chord !== null
  const { playsNotes = false, chordNotes = isChord ? notes : NO_NOTES, transposeSemitones = 0 } = options
  const occasion = { allowedNotes: notes, chordNotes, playsNotes, transposeSemitones, vowels: singer?.vowels }
  return {
    voice: voiceSetup(settings, singer),
    player: playerSetup(settings, occasion),
    mix: { passesConsonants: unvoiced === 'pass', dry, room, volumeDb, mute, bypass },
    midi: midiSetup(settings, notes),
    kit: kitSetup(settings),
  }
}
