import { MAX_DATA } from '../../midi/messages.js'
import type { Transcription } from '../../engine/transcribe.js'
import { LEAP_SEMITONES } from '../../voice/notes/slips.js'
import { type Panel, Trace, writeFigure } from './figure.js'

const ROLL_HEIGHT_PIXELS = 480

/** The notes that were written, over the pitch that was sung, which is moved by the same transposition. */
export function pianoRollPanel({ log, track }: Transcription, transposeSemitones = 0): Panel {
  const pitch = new Trace()
  for (let row = 0; row < track.length; row++) {
    // A line across a leap, as to the wrong octave in a consonant, would hide the notes.
    const leaps = Math.abs(track.pitch[row] - track.pitch[row - 1]) > LEAP_SEMITONES
    pitch.add(track.secondsAt(row), leaps ? NaN : track.pitch[row] + transposeSemitones)
  }
  const items = log.notes().map((note) => ({ ...note, value: note.key, strength: note.velocity / MAX_DATA }))
  return {
    label: 'Key',
    scale: 'keys',
    height: ROLL_HEIGHT_PIXELS,
    boxes: { label: 'notes, brighter with velocity', items },
    curves: [{ label: 'sung pitch', trace: pitch }],
  }
}

/** Draws the piano roll above the voice's level. */
export function writePianoRoll(
  path: string, title: string, transcription: Transcription, transposeSemitones: number,
): Promise<void> {
  const { track } = transcription
  const level = new Trace()
  for (let row = 0; row < track.length; row++) level.add(track.secondsAt(row), track.energyDb[row])
  const levelPanel: Panel = { label: 'Level (dBFS)', range: [-80, 0], curves: [{ label: 'voice', trace: level }] }
  return writeFigure(path, { title, panels: [pianoRollPanel(transcription, transposeSemitones), levelPanel] })
}
