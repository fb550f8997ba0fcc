// How a project's track is played: what it leaves unsaid, the project's key and its instrument decide.
import { DEFAULT_SETTINGS, type Settings } from '../engine/settings.js'
import type { Instrument } from '../instrument/instrument.js'
import { octaveFor } from '../instrument/range.js'
import { keyName } from '../score/key.js'
import type { Project, ProjectTrack } from './project-model.js'

/** Whatever the stage was doing when a track was made, its notes are heard, and at the keys that are shown. */
const AS_WRITTEN = { snapStrength: 0, mute: false, bypass: false }

/** A track's settings in full. Harmony follows the project's key. */
export function settingsOf({ keySignature }: Project, track: ProjectTrack): Settings {
  const hasHarmony = Boolean(track.settings.harmony ?? track.settings.section)
  const inKey = keySignature && hasHarmony && { key: keyName(keySignature).split(' ')[0], scale: keySignature.mode }
  return { ...DEFAULT_SETTINGS, ...track.settings, ...inKey, ...AS_WRITTEN }
}

/** Sung notes are kept at the voice's pitch, and the instrument takes them to its own octave as it does live. */
export function octaveOf({ settings: { octave }, notes, voice }: ProjectTrack, lead: Instrument): number {
  if (octave !== 'auto') return octave ?? (voice ? lead.drive.octave : 0)
  return octaveFor(lead, notes) ?? 0
}
