// Learns a kit from the microphone, or from a recording that stands in for it.
import type { Kit } from '../../drums/kit.js'
import { soundsNamed } from '../../drums/learn.js'
import { KitLesson, LONGEST_SOUND_SECONDS } from '../../drums/lesson.js'
import { openAudio } from '../../node/audio-files/open.js'
import { listen } from '../../node/live/listen.js'
import { BLOCK_SAMPLES } from '../../stage/audio/records.js'
import type { VoiceSetup } from '../../voice/setup.js'
import { type AudioOptions, audioRequestOf, inputFileOf } from '../audio-options.js'
import { tell, warn } from '../messages.js'

/** A lesson that says what it wants, and on a terminal counts what it hears. */
class SpokenLesson extends KitLesson {
  private prompt = ''
  private count = 0

  override add(block: Float32Array): boolean {
    const { sounds, index, prompt } = this.state
    const { count } = sounds[index]
    if (process.stderr.isTTY && count !== this.count) process.stderr.write(count > 0 ? `\r${count} heard\r` : '')
    if (prompt !== this.prompt) tell(`${index + 1} of ${sounds.length}: ${prompt}`)
    this.prompt = prompt
    this.count = count
    return super.add(block)
  }
}

async function fromRecording(path: string, names: string[], setup: VoiceSetup, inputChannel?: number): Promise<Kit> {
  const source = await openAudio(path, { inputChannel, onWarning: warn })
  const lesson = new SpokenLesson(names, source.sampleRateHz, setup)
  for await (const samples of source.monoBlocks()) {
    for (let from = 0; from < samples.length; from += BLOCK_SAMPLES) {
      if (lesson.add(samples.subarray(from, from + BLOCK_SAMPLES))) return lesson.finish()
    }
  }
  return lesson.finish()
}

export async function learnByPrompts(names: string[], setup: VoiceSetup, options: AudioOptions): Promise<Kit> {
  soundsNamed(names)
  const file = inputFileOf(options)
  if (file !== undefined) return fromRecording(file, names, setup, options.inputChannel)
  let lesson!: KitLesson
  await listen({ ...audioRequestOf(options), output: null }, {
    seconds: names.length * (LONGEST_SOUND_SECONDS + 1),
    isEnough: (block, sampleRateHz) => (lesson ??= new SpokenLesson(names, sampleRateHz, setup)).add(block),
  })
  return lesson.finish()
}
