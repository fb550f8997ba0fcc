// Whether the bass plucks each labelled note, as hard as that note is sung, and where MIDI has its notes.
import { mean } from '../../src/dsp/math.js'
import type { Sound } from '../../src/dsp/sound.js'
import { powerToDb } from '../../src/dsp/units.js'
import { Engine } from '../../src/engine/engine.js'
import { DEFAULT_SETTINGS } from '../../src/engine/settings.js'
import { engineSetup } from '../../src/engine/setup.js'
import { scoreTake, transcribe } from '../../src/engine/transcribe.js'
import { loadInstrument } from '../../src/node/database/load.js'
import { FrameReader } from '../../src/voice/frame-reader.js'
import { type Scorer, correlation } from './scorer.js'

/** A pluck this near a label's start is that note's. */
const TOLERANCE_SECONDS = 0.08
/** A note-on answers a pluck this near it. Live, it may wait for a consonant to end and its key to be known. */
const ANSWER_SECONDS = 0.16
/** A level is the loudest window of this length: within the sung note, or starting in the pluck's first stretch. */
const WINDOW_SECONDS = 0.05
const STEP_SECONDS = 0.01
const PLUCK_SECONDS = 0.1
/** Above this a voice is played two octaves down, as `render` advises. */
const HIGH_VOICE_HZ = 220

function peakDb({ samples, sampleRateHz }: Sound, fromSeconds: number, toSeconds: number): number {
  let peak = 0
  for (let seconds = fromSeconds; seconds < toSeconds; seconds += STEP_SECONDS) {
    const window = samples.subarray(seconds * sampleRateHz, (seconds + WINDOW_SECONDS) * sampleRateHz)
    peak = Math.max(peak, mean(window.map((sample) => sample * sample)) || 0)
  }
  return powerToDb(peak)
}

function shareAnswered(times: number[], others: number[]): number {
  return mean(times.map((seconds) => +others.some((other) => Math.abs(other - seconds) < ANSWER_SECONDS)))
}

/** The share of plucks that have a note and of notes that have a pluck, live and then from the take. */
async function agreement({ samples, sampleRateHz }: Sound, plucksSeconds: number[]): Promise<number[]> {
  const live = (await transcribe([samples], sampleRateHz, { asLive: true })).log.notes()
  const take = (await scoreTake([samples], sampleRateHz)).score.tracks[0].notes
  return [live, take].flatMap((notes) => {
    const starts = notes.map(({ startSeconds }) => startSeconds)
    return [shareAnswered(plucksSeconds, starts), shareAnswered(starts, plucksSeconds)]
  })
}

async function score(voice: Sound, labels: number[][]): Promise<number[]> {
  const octave = mean(labels.map(([, , hz]) => hz)) > HIGH_VOICE_HZ ? -2 : -1
  const setup = engineSetup({ ...DEFAULT_SETTINGS, octave })
  const engine = new Engine(voice.sampleRateHz, await loadInstrument('bass'), setup)
  const played = { ...voice, samples: new Float32Array(voice.samples.length) }
  const plucksSeconds: number[] = []
  new FrameReader(voice.sampleRateHz, setup.voice).read(voice.samples, ({ onset, knownAtSeconds }) => {
    if (onset) plucksSeconds.push(knownAtSeconds)
  })
  engine.process(voice.samples, played.samples)

  const levels = labels.flatMap(([start, end]) => {
    const pluck = plucksSeconds.find((seconds) => Math.abs(seconds - engine.delaySeconds - start) < TOLERANCE_SECONDS)
    return pluck === undefined
      ? []
      : [{ sung: peakDb(voice, start, end), plucked: peakDb(played, pluck, pluck + PLUCK_SECONDS) }]
  })
  const following = correlation(
    levels.map(({ sung }) => sung),
    levels.map(({ plucked }) => plucked),
  )
  const counts = [levels.length / labels.length, plucksSeconds.length / labels.length]
  return [...counts, following, ...(await agreement(voice, plucksSeconds))]
}

export const pluckScorer: Scorer = {
  title: 'Bass plucks',
  suffix: '.notes.csv',
  labelColumns: ['onset', 'offset', 'hz'],
  scoreNames: [
    'notes plucked', 'plucks a label', 'level r', 'sent live', 'live plucked', 'in the take', 'take plucked',
  ],
  score,
}
