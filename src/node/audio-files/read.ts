import type { Sound } from '../../dsp/sound.js'
import { type Recording, type RecordingOptions, decodeMono, decodeRecording } from '../../formats/audio/recording.js'
import type { SampleLoop } from '../../formats/audio/stream.js'
import { inputName, openInput } from './input.js'

export type ReadOptions = RecordingOptions

/** A whole recording in memory. `openAudio` streams one instead. */
export async function readAudio(path: string, options?: ReadOptions): Promise<Recording> {
  return decodeRecording(await openInput(path), inputName(path), options)
}

/** A whole recording as one channel, in a mix that never cancels. */
export async function readMono(path: string, options?: ReadOptions): Promise<Sound & { loop?: SampleLoop }> {
  return decodeMono(await openInput(path), inputName(path), options)
}
