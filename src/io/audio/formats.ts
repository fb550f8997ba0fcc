import type { ByteReader } from './byte-reader.js'
import { FormatError, type FormatReader } from './stream.js'
import { readWav } from './wav.js'

/** Knows a format by its first bytes, and loads only that reader. */
export async function recognise(reader: ByteReader): Promise<FormatReader> {
  const start = (await reader.peek(12)).toString('latin1')
  if (start === '') throw new FormatError('is empty. Record or export it again.')
  if (/^(RIFF|RIFX|RF64|BW64)....WAVE/s.test(start)) return readWav
  throw new FormatError('is not audio that scatsynth reads. Give it a WAV file.')
}
