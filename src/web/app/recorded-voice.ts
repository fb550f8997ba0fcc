// A recording in place of the microphone. The app loads this module only when one is asked for.
import { Resampler } from '../../dsp/resample.js'
import { type Sound, joinSamples } from '../../dsp/sound.js'
import { UserError } from '../../errors.js'
import { decodeMono } from '../../formats/audio/recording.js'
import { LONGEST_SECONDS } from '../../formats/project-model.js'
import { demoVoice } from '../../voice/demo/phrase.js'
import { notify } from '../shared/toasts.js'
import type { VoiceInput } from './worklet-link.js'

/** Time for the engine to start, so that the first note is heard. */
const LEAD_SECONDS = 0.5

/** A browser's own resampling is linear, which would blur the voice's upper harmonics. */
function atRate({ samples, sampleRateHz }: Sound, rateHz: number): Float32Array {
  if (sampleRateHz === rateHz) return samples
  const resampler = new Resampler(sampleRateHz, rateHz)
  return joinSamples([resampler.process(samples), resampler.finish()])
}

/** Repeats the file, or with none the demo voice. It is held whole in memory, at 11 MB a minute. */
export async function recordedVoice(context: AudioContext, file?: File): Promise<VoiceInput> {
  const options = { longestSeconds: LONGEST_SECONDS, onWarning: notify }
  const samples = atRate(file ? await decodeMono(file, file.name, options) : demoVoice(), context.sampleRate)
  if (samples.length === 0) throw new UserError(`${file?.name} holds no sound. Choose another recording.`)
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: context.sampleRate })
  buffer.getChannelData(0).set(samples)
  const node = new AudioBufferSourceNode(context, { buffer, loop: true })
  node.start(context.currentTime + LEAD_SECONDS)
  return { node, name: file?.name ?? 'the demo voice', isMicrophone: false, close: () => node.stop() }
}
