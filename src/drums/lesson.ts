import type { VoiceSetup } from '../voice/setup.js'
import { FEWEST_EXAMPLES, type Kit, USUAL_EXAMPLES } from './kit.js'
import { ExampleListener, type TaughtSound, learnKit, soundsNamed } from './learn.js'

/** The next sound is asked for only after such a rest, so that one example too many does not count as the next. */
const REST_SECONDS = 1.5
/** A sound is given up on, or taken as it is, after this long. */
export const LONGEST_SOUND_SECONDS = 40
/** The examples are counted this often. */
const COUNT_SECONDS = 0.1

export interface LessonState {
  /** Each sound, with how many examples have been heard of it. */
  sounds: { name: string; count: number }[]
  /** The one that is being asked for. */
  index: number
  prompt: string
}

/** Asks for each sound of a kit in turn, and listens until it has enough examples. */
export class KitLesson {
  private readonly sounds: TaughtSound[]
  private index = 0
  private listener: ExampleListener
  private seconds = 0
  private countedSeconds = 0

  /** Throws if the names could not make a kit. */
  constructor(names: readonly string[], private readonly sampleRateHz: number, private readonly setup: VoiceSetup) {
    this.sounds = soundsNamed(names).map((sound) => ({ ...sound, examples: [] }))
    this.listener = new ExampleListener(sampleRateHz, setup)
  }

  get state(): LessonState {
    const { sounds, index } = this
    const { name, examples } = sounds[index]
    const prompt = examples.length < USUAL_EXAMPLES
      ? `Make your ${name} ${USUAL_EXAMPLES} times, with a short rest after each.`
      : `That is enough of ${name}. Rest a moment.`
    return { sounds: sounds.map(({ name, examples }) => ({ name, count: examples.length })), index, prompt }
  }

  /** Returns true once there is no more to ask. */
  add(block: Float32Array): boolean {
    this.listener.add(block)
    this.seconds += block.length / this.sampleRateHz
    if (this.seconds < this.countedSeconds + COUNT_SECONDS) return false
    this.countedSeconds = this.seconds
    const examples = (this.sounds[this.index].examples = this.listener.examples)
    const restSeconds = this.seconds - (examples.at(-1)?.first.seconds ?? 0)
    const isEnough = examples.length >= USUAL_EXAMPLES && restSeconds > REST_SECONDS
    if (!isEnough && this.seconds < LONGEST_SOUND_SECONDS) return false
    if (examples.length < FEWEST_EXAMPLES || this.index === this.sounds.length - 1) return true
    this.index++
    this.listener = new ExampleListener(this.sampleRateHz, this.setup)
    this.seconds = this.countedSeconds = 0
    return false
  }

  /** Throws, naming it, if too little was heard of a sound. */
  finish(): Kit {
    const { sounds, index } = this
    const isGivenUp = sounds[index].examples.length < FEWEST_EXAMPLES
    return learnKit(isGivenUp ? [sounds[index]] : sounds, this.sampleRateHz)
  }
}
