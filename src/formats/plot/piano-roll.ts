import type { MidiLog } from '../../midi/log.js'
import { forceOf } from '../../midi/scaling.js'
import type { Score } from '../../score/score.js'
import type { VoiceTrack } from '../../voice/notes/take/track.js'
import { type Panel, Trace, encodeFigure } from './figure.js'

const ROLL_HEIGHT_PIXELS = 480
/** A line across a wider leap, as to the wrong octave in a consonant, would hide the notes. */
const WIDEST_LINE_SEMITONES = 2.5

/** A voice, and its notes: a score at the sung pitch, or the messages that were sent. */
export type Roll = { track: VoiceTrack } & ({ score: Score } | { log: MidiLog })

/** The notes that were written, over the pitch that was sung, which is moved by the same transposition. */
export function pianoRollPanel(roll: Roll, transposeSemitones = 0): Panel {
  const { track } = roll
  const pitch = new Trace()
  for (let row = 0; row < track.length; row++) {
    const leaps = Math.abs(track.pitch[row] - track.pitch[row - 1]) > WIDEST_LINE_SEMITONES
    pitch.add(track.secondsAt(row), leaps ? NaN : track.pitch[row] + transposeSemitones)
  }
  const items = 'log' in roll
    ? roll.log.notes().map((note) => ({ ...note, value: note.key, strength: forceOf(note.velocity) }))
    : roll.score.tracks.flatMap(({ notes }) =>
      notes.map((note) => ({ ...note, value: note.key + transposeSemitones, strength: note.force })))
  return {
    label: 'Key',
    scale: 'keys',
    height: ROLL_HEIGHT_PIXELS,
    boxes: { label: 'notes, brighter with velocity', items },
    curves: [{ label: 'sung pitch', trace: pitch }],
  }
}

/** A PNG of the piano roll above the voice's level. */
export function encodePianoRoll(title: string, roll: Roll, transposeSemitones: number): Uint8Array {
  const { track } = roll
  const level = new Trace()
  for (let row = 0; row < track.length; row++) level.add(track.secondsAt(row), track.energyDb[row])
  const levelPanel: Panel = { label: 'Level (dBFS)', range: [-80, 0], curves: [{ label: 'voice', trace: level }] }
  return encodeFigure({ title, panels: [pianoRollPanel(roll, transposeSemitones), levelPanel] })
}
