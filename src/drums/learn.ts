// Makes a kit of a person's examples, and says what is wrong with it.
import { UserError } from '../errors.js'
import type { VoiceSetup } from '../voice/setup.js'
import { BurstLog } from './burst-log.js'
import { type Example, findExamples, soundOf } from './examples.js'
import { type Trial, crossValidate } from './fit.js'
import { HopReader } from './hop-reader.js'
import { FEWEST_EXAMPLES, type Kit, LONGEST_NAME, USUAL_EXAMPLES } from './kit.js'
import { MOST_SOUNDS } from './model.js'
import { keyOfName } from './names.js'

/** Below this share of two sounds' examples, a mistake is a slip of the mouth and no likeness of the sounds. */
const CONFUSED_SHARE = 0.1

/** Listens to one sound being made again and again. */
export class ExampleListener {
  private readonly reader: HopReader
  private readonly log: BurstLog

  constructor(readonly sampleRateHz: number, setup: VoiceSetup) {
    this.reader = new HopReader(sampleRateHz, setup)
    this.log = new BurstLog(sampleRateHz)
  }

  /** Those that have been heard to their ends so far. */
  get examples(): Example[] {
    return findExamples(this.log.bursts)
  }

  add(block: Float32Array): void {
    this.reader.read(block, (frame) => this.log.add(this.reader.hop, frame))
  }
}

export interface TaughtSound {
  name: string
  key: number
  examples: Example[]
}

/** The key of a sound's name. Throws if it has none. */
export function keyOf(name: string): number {
  const key = keyOfName(name)
  if (key !== undefined) return key
  const names = 'kick, snare, hihat-closed, hihat-open, clap, rim, tom, crash or ride'
  throw new UserError(`"${name}" is not the name of a drum. Call it ${names}, or give a MIDI key, as in key-56.`)
}

export function checkSoundCount(count: number): void {
  if (count > MOST_SOUNDS) throw new UserError(`A kit has at most ${MOST_SOUNDS} sounds, and these are ${count}.`)
}

/** The sounds to be asked for. Throws if they could not make a kit. */
export function soundsNamed(names: readonly string[]): Omit<TaughtSound, 'examples'>[] {
  checkSoundCount(names.length)
  const sounds = names.map((name) => ({ name: name.slice(0, LONGEST_NAME), key: keyOf(name) }))
  for (const { name, key } of sounds) {
    const twin = sounds.findLast((other) => other.key === key && other.name !== name)
    const isRepeated = names.indexOf(name) !== names.lastIndexOf(name)
    if (twin || isRepeated) throw new UserError(`"${name}" and "${twin?.name ?? name}" are one drum. Leave one out.`)
  }
  return sounds
}

/** @param sampleRateHz The lowest at which any example was heard. */
export function learnKit(sounds: readonly TaughtSound[], sampleRateHz: number): Kit {
  const scant = sounds.filter(({ examples }) => examples.length < FEWEST_EXAMPLES)
  if (scant.length > 0) {
    const counts = scant.map(({ name, examples }) => `${name} (${examples.length})`).join(', ')
    const advice = `Each sound needs ${FEWEST_EXAMPLES}. Record about ${USUAL_EXAMPLES}, with a short rest after each.`
    throw new UserError(`Too few examples were heard of ${counts}. ${advice}`)
  }
  return { sampleRateHz, sounds: sounds.map(({ name, key, examples }) => soundOf(name, key, examples)) }
}

function worstPair(kit: Kit, trials: Trial[], part: 'prompt' | 'whole'): string | undefined {
  const pairs = kit.sounds.flatMap((second, b) => kit.sounds.slice(0, b).map((first, a) => {
    const own = trials.filter(({ sound }) => sound === a || sound === b)
    const wrong = own.filter((trial) => trial[part].nearest === (trial.sound === a ? b : a)).length
    return { share: wrong / own.length, text: `${first.name} and ${second.name} (${wrong} of ${own.length} examples)` }
  }))
  const worst = pairs.sort((a, b) => b.share - a.share).at(0)
  return worst && worst.share >= CONFUSED_SHARE ? worst.text : undefined
}

/** Which two sounds are most often taken for each other, when each example is judged by the others. */
export function verdictOn(kit: Kit): string {
  const trials = crossValidate(kit)
  const whole = worstPair(kit, trials, 'whole')
  if (whole) return `It confuses ${whole}. Make one of them more unlike the other, and learn again.`
  const prompt = worstPair(kit, trials, 'prompt')
  return prompt
    ? `Live, it confuses ${prompt}, which begin alike. Different first consonants would part them.`
    : 'It tells all the sounds apart.'
}
