// The usual scores of melody extraction, for the live analyser against a labelled pitch track.
import { FrameReader } from '../../src/voice/frame-reader.js'
import { voiceSettings } from '../../src/voice/settings.js'
import { voiceSetup } from '../../src/voice/setup.js'
import type { Scorer } from './scorer.js'

const TOLERANCE_CENTS = 50

/** A pitch at even steps; 0 is unvoiced. */
export interface PitchTrack {
  startSeconds: number
  stepSeconds: number
  pitchesHz: number[]
}

/** Voicing is that of the step before; the pitch is interpolated where both neighbours have one. */
function pitchAt({ startSeconds, stepSeconds, pitchesHz }: PitchTrack, seconds: number): number {
  const place = (seconds - startSeconds) / stepSeconds
  const before = pitchesHz[Math.floor(place)] ?? 0
  const after = pitchesHz[Math.floor(place) + 1] ?? 0
  return before > 0 && after > 0 ? before * (after / before) ** (place % 1) : before
}

/** Raw pitch accuracy, overall accuracy, octave errors, voicing recall and false alarms, each as a share. */
export function scorePitch(track: PitchTrack, labels: number[][]): number[] {
  const pairs = labels.map(([seconds, trueHz]) => ({ trueHz, foundHz: pitchAt(track, seconds) }))
  const sung = pairs.filter(({ trueHz }) => trueHz > 0)
  const rests = pairs.filter(({ trueHz }) => trueHz <= 0)
  const errorsCents = sung.filter(({ foundHz }) => foundHz > 0)
    .map(({ trueHz, foundHz }) => 1200 * Math.log2(foundHz / trueHz))
  const right = errorsCents.filter((cents) => Math.abs(cents) < TOLERANCE_CENTS).length
  const rightInSomeOctave = errorsCents
    .filter((cents) => Math.abs(cents - 1200 * Math.round(cents / 1200)) < TOLERANCE_CENTS).length
  const falseAlarms = rests.filter(({ foundHz }) => foundHz > 0).length
  return [
    right / sung.length,
    (right + rests.length - falseAlarms) / pairs.length,
    (rightInSomeOctave - right) / sung.length,
    errorsCents.length / sung.length,
    falseAlarms / rests.length,
  ]
}

export const pitchScorer: Scorer = {
  title: 'Pitch',
  suffix: '.f0.csv',
  labelColumns: ['time', 'hz'],
  scoreNames: ['raw', 'overall', 'octave errors', 'voicing recall', 'false alarms'],
  score({ samples, sampleRateHz }, labels) {
    const reader = new FrameReader(sampleRateHz, voiceSetup(voiceSettings.parse({})))
    const track: PitchTrack = { startSeconds: 0, stepSeconds: reader.hopSeconds, pitchesHz: [] }
    reader.read(samples, (frame) => {
      if (track.pitchesHz.length === 0) track.startSeconds = frame.timeSeconds
      track.pitchesHz.push(frame.pitchHz)
    })
    return scorePitch(track, labels)
  },
}
