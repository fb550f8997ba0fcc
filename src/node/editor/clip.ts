import type { PackedClip } from '../../builder/editor-messages.js'
import { clamp, share } from '../../dsp/math.js'
import type { Sound } from '../../dsp/sound.js'
import { Spectrogram } from '../../formats/plot/spectrogram.js'

const ROWS = 256
const MOST_COLUMNS = 1200
const FINEST_COLUMN_SECONDS = 0.003
/** Deep enough to show breath and the room between the harmonics. */
const RANGE_DB = 85
/** Markers that are moved into silence give a note no level, and the picture would be all white. */
const QUIETEST_NOTE_DB = -60
const HIGHEST_HZ = 16_000
/** The window that parts the harmonics, and the shortest that keeps the lowest rows sharp. */
const WINDOW_PERIODS = 5
const SHORTEST_WINDOW_SECONDS = 0.03

function base64({ buffer, byteOffset, byteLength }: Float32Array | Uint8Array): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString('base64')
}

/**
 * A sound with its picture. Clips of the same `note` are drawn on the same scales, so that they can be compared.
 * @param fromSeconds Where the sound starts in the note's recording.
 */
export function packClip(sound: Sound, fromSeconds: number, note: { pitchHz: number; levelDb: number }): PackedClip {
  const spectrogram = Spectrogram.of(sound, Math.max(SHORTEST_WINDOW_SECONDS, WINDOW_PERIODS / note.pitchHz))
  // More than an octave under the note, where a pitch that was taken too high shows.
  const lowestHz = note.pitchHz / 2.5
  const columns = clamp(Math.round(spectrogram.endSeconds / FINEST_COLUMN_SECONDS), 1, MOST_COLUMNS)
  const edgeHz = (row: number): number => HIGHEST_HZ * (lowestHz / HIGHEST_HZ) ** (row / ROWS)
  const topDb = Math.max(note.levelDb, QUIETEST_NOTE_DB)
  const shades = new Uint8Array(ROWS * columns)
  for (let row = 0; row < ROWS; row++) {
    const [topHz, bottomHz] = [edgeHz(row), edgeHz(row + 1)]
    for (let column = 0; column < columns; column++) {
      const levelDb = spectrogram.levelDb((spectrogram.endSeconds * (column + 0.5)) / columns, bottomHz, topHz)
      shades[row * columns + column] = 255 * share(levelDb, topDb - RANGE_DB, topDb)
    }
  }
  return {
    fromSeconds,
    sampleRateHz: sound.sampleRateHz,
    samples: base64(sound.samples),
    spectrogram: { lowestHz, highestHz: HIGHEST_HZ, columns, shades: base64(shades) },
  }
}
