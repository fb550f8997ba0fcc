// @core Compiled to WebAssembly, under the rules in docs/core.md.
// The settings as the core takes them: plain numbers, with every default, name and profile already looked up.
import { type MidiSetup, midiSetup } from '../midi/setup.js'
import { NO_NOTES, allowedNotes } from '../music/scale.js'
import { type SungVowels, type PlayerSetup, playerSetup } from '../player/setup.js'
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
  synth: PlayerSetup
  mix: MixSetup
  midi: MidiSetup
}

/** @param heldNotes Held on a keyboard, as a mask with C as bit 0. While there are any, they replace the scale. */
export function engineSetup(settings: Settings, singer?: Singer, heldNotes: number = NO_NOTES): EngineSetup {
  const { unvoiced, dry, room, volumeDb, mute, bypass } = settings
  const notes = heldNotes === NO_NOTES ? allowedNotes(settings) : heldNotes
  return {
    voice: voiceSetup(settings, singer),
    synth: playerSetup(settings, notes, singer?.vowels),
    mix: { passesConsonants: unvoiced === 'pass', dry, room, volumeDb, mute, bypass },
    midi: midiSetup(settings, notes),
  }
}
