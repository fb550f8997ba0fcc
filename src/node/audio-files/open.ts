import { type AudioSource, type DecodeOptions, decodeAudio } from '../../formats/audio/decode.js'
import { inputName, openInput } from './input.js'

export type { AudioSource }

/** Streams a recording in any format that scatsynth reads, known by its content. `-` is standard input. */
export async function openAudio(path: string, options?: DecodeOptions): Promise<AudioSource> {
  return decodeAudio(await openInput(path), inputName(path), options)
}
