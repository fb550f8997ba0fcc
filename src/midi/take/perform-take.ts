// A whole take's notes, keyed, placed in time and played through the encoder.
import { clamp } from '../../dsp/math.js'
import { NO_NOTES, nearestAllowedKey } from '../../music/scale.js'
import { VoiceFrame } from '../../voice/frame.js'
import { findNotes } from '../../voice/notes/take/find-notes.js'
import type { TakeNote } from '../../voice/notes/take/take-note.js'
import type { VoiceTrack } from '../../voice/notes/take/track.js'
import { MidiEncoder } from '../encoder.js'
import { EFFORT_PER_BRIGHTNESS, NoteState, readExpression } from '../note-state.js'
import type { MidiLog } from '../log.js'
import type { MidiSettings } from '../settings.js'
import { midiSetup } from '../setup.js'
import { type Span, snapToGrid } from './grid.js'
import { singerOffsets } from './intonation.js'
import { levelScale } from './level-scale.js'
import type { TakeSettings } from './settings.js'
import { type SungKey, sungKey } from './sung-key.js'

export interface TakeFindings {
  /** How sharp the singer was over the whole take; below 0 is flat. */
  offsetCents: number
  /** The key of the notes as written, after transposition. */
  key: SungKey | undefined
  /** Notes for which the grid had no free line. */
  crowdedOutCount: number
}

interface PlacedNote extends Span {
  sung: TakeNote
  key: number
  /** The sung pitch at which there is no bend. */
  unbentPitch: number
  peakRow: number
}

/** Editors merge repeated notes that touch, so the first gives way by this much. */
const REPEAT_GAP_SECONDS = 0.01
/** Centring the bend any sooner would be heard in the last note's release. */
const RELEASE_SECONDS = 0.5

function place(sung: TakeNote, offset: number, allowedNotes: number, track: VoiceTrack): PlacedNote {
  const endRow = sung.firstRow + sung.curve.length
  let peakRow = sung.firstRow
  for (let row = peakRow; row < endRow; row++) if (track.energyDb[row] > track.energyDb[peakRow]) peakRow = row
  const key = nearestAllowedKey(sung.pitch - offset, allowedNotes)
  const unbentPitch = allowedNotes === NO_NOTES ? key + offset : sung.pitch
  return {
    sung,
    key,
    unbentPitch,
    peakRow,
    startSeconds: track.secondsAt(sung.firstRow),
    endSeconds: track.secondsAt(endRow),
  }
}

/** A scale can bring a slur back to the key that it left, and then the note goes on. */
function isTied(note: PlacedNote | undefined, next: PlacedNote | undefined): boolean {
  return next !== undefined && next.sung.slurred && next.key === note?.key && next.startSeconds === note.endSeconds
}

function play(notes: PlacedNote[], track: VoiceTrack, encoder: MidiEncoder, log: MidiLog): void {
  const dynamicsOf = levelScale(notes.map((note) => track.energyDb[note.peakRow]))
  const state = new NoteState()
  const frame = new VoiceFrame()
  notes.forEach(({ sung, key, unbentPitch, peakRow, startSeconds, endSeconds }, i) => {
    const next = notes.at(i + 1)
    const isRepeated = next?.key === key && !isTied(notes[i], next)
    const stopSeconds = isRepeated ? Math.min(endSeconds, next.startSeconds - REPEAT_GAP_SECONDS) : endSeconds
    state.sounding = true
    state.slurred = sung.slurred
    state.key = key
    state.peakEffort = clamp(
      dynamicsOf(track.energyDb[peakRow]) + EFFORT_PER_BRIGHTNESS * track.brightness[peakRow],
      0,
      1,
    )
    // The curves are stretched to the note's length on the grid.
    const steps = track.rowsIn(stopSeconds - startSeconds)
    for (let step = 0; step < steps; step++) {
      const at = Math.floor((step * sung.curve.length) / steps)
      track.readTimbre(sung.firstRow + at, frame)
      frame.dynamics = dynamicsOf(track.energyDb[sung.firstRow + at])
      readExpression(frame, state)
      state.starts = step === 0 && !isTied(notes[i - 1], notes[i])
      state.bendSemitones = sung.curve[at] - unbentPitch
      log.timeSeconds = startSeconds + (step * (stopSeconds - startSeconds)) / steps
      encoder.process(state)
    }
    if (next?.startSeconds === stopSeconds) return
    state.sounding = false
    log.timeSeconds = stopSeconds
    encoder.process(state)
  })
}

/** Writes the take's notes to `log`, at the times at which they were sung. */
export function performTake(
  track: VoiceTrack,
  settings: MidiSettings & TakeSettings & { tuningHz: number },
  allowedNotes: number,
  log: MidiLog,
): TakeFindings {
  const setup = midiSetup(settings, allowedNotes)
  const sung = findNotes(track, setup.bendRangeSemitones)
  const held = sung.map(({ pitch, curve }) => ({ pitch, seconds: curve.length * track.stepSeconds }))
  const steadyOffsets = singerOffsets(held, allowedNotes, false)
  const offsets = settings.follow === 'drift' ? singerOffsets(held, allowedNotes, true) : steadyOffsets
  const notes = sung.map((note, i) => place(note, settings.follow === null ? 0 : offsets[i], allowedNotes, track))
  const snapped = snapToGrid(notes, settings)

  const encoder = new MidiEncoder(track.stepSeconds, log, setup)
  encoder.setUp()
  play(snapped, track, encoder, log)
  log.timeSeconds = Math.max(log.timeSeconds + RELEASE_SECONDS, track.secondsAt(track.length))
  encoder.finish()

  return {
    offsetCents: 100 * (steadyOffsets.at(0) ?? 0),
    key: sungKey(
      held.map(({ pitch, seconds }, i) => ({ pitch: pitch - offsets[i] + settings.transposeSemitones, seconds })),
    ),
    crowdedOutCount: notes.length - snapped.length,
  }
}
