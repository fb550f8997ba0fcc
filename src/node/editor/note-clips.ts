// The sounds and pictures that the editor's page asks for.
import { excerpt } from '../../builder/analysis/curves.js'
import type { EditedNote, PackedClip } from '../../builder/editor-messages.js'
import { clamp } from '../../dsp/math.js'
import { playTemplate } from '../../engine/audition.js'
import { UserError } from '../../errors.js'
import type { EditSession } from '../builder/edit.js'
import { packClip } from './clip.js'

const SAMPLE_RATE_HZ = 48_000
/** How much of a long recording is sent on either side of the note, for its markers to move into. */
const MARGIN_SECONDS = 3
/** Past the attack and round the usual loop of two seconds, there and back, so that both of its turns are heard. */
const HELD_SECONDS = 8
/** Bounds the work and the memory that one message can ask for. */
const LONGEST_SECONDS = 30

export async function recordingClip(session: EditSession, id: string): Promise<PackedClip> {
  const { shown, template } = session.note(id)
  const fromSeconds = Math.max(0, Math.min(shown.startSeconds, shown.foundMarkers.startSeconds) - MARGIN_SECONDS)
  const toSeconds = Math.max(shown.endSeconds, shown.foundMarkers.endSeconds) + MARGIN_SECONDS
  const stretch = await session.original(id, fromSeconds, toSeconds)
  const sound = excerpt(stretch, fromSeconds - stretch.offsetSeconds, toSeconds - stretch.offsetSeconds)
  if (sound.samples.length === 0) throw new UserError(`${shown.source} is no longer as long as this note.`)
  return packClip(sound, fromSeconds, template)
}

/** @param isHeld For a long note. Otherwise it lasts as long as the recording did, so that the two line up. */
export async function resynthesisClip(session: EditSession, note: EditedNote, isHeld: boolean): Promise<PackedClip> {
  const { shown, template } = session.note(note.id)
  const markers = note.edit.findMarkers ? shown.foundMarkers : shown
  const { startSeconds, releaseSeconds, endSeconds } = { ...markers, ...note.edit }
  const seconds = isHeld ? HELD_SECONDS : clamp((releaseSeconds ?? endSeconds) - startSeconds, 0, LONGEST_SECONDS)
  return packClip(playTemplate(await session.preview(note), 0, SAMPLE_RATE_HZ, seconds), startSeconds, template)
}
