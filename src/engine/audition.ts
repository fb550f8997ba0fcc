// An instrument played with no singer.
import { clamp, mix } from '../dsp/math.js'
import type { Sound } from '../dsp/sound.js'
import { dbToGain, hzToKey } from '../dsp/units.js'
import type { Instrument } from '../instrument/instrument.js'
import { recordedRange } from '../instrument/range.js'
import { mapOf } from '../instrument/template-map.js'
import { hasRelease } from '../instrument/timeline.js'
import { WHITE_KEYS, isAllowed, maskAbove } from '../music/scale.js'
import type { Curves, Note } from '../score/score.js'
import { LOUDEST_BLOWN_DB, LOUDEST_PLUCKED_DB } from '../synth/articulation.js'
import { Synth } from '../synth/synth.js'
import { SynthTools } from '../synth/synth-tools.js'
import { hopSamplesAt } from '../voice/constants.js'
import { soloOf } from './lineup.js'
import { ScoreRenderer } from './score-renderer.js'
import { DEFAULT_SETTINGS } from './settings.js'

const NOTE_GAP_SECONDS = 0.05
const PAUSE_SECONDS = 0.7
/** Enough steps that a swell is heard as smooth. */
const SWELL_STEPS = 200

/** A major scale over the instrument's range, a crescendo, a long note, and repeated notes from gentle to hard. */
export function audition(instrument: Instrument, sampleRateHz: number): Sound {
  const { lowestKey, highestKey } = recordedRange(instrument)
  const bottom = Math.min(lowestKey, Math.round((lowestKey + highestKey) / 2) - 6)
  const home = Math.round(mix(lowestKey, highestKey, 0.4))
  const notes: Note[] = []
  let time = 0
  // A level effort and no bend leave the instrument as it was recorded, with none of a player's shaping.
  const add = (seconds: number, key = home, force = 0.6, attack = 0.2, efforts = [force]): void => {
    const curves: Curves = { effort: { values: efforts }, bendSemitones: { values: [0] } }
    notes.push({ key, force, attack, curves, slurred: false, startSeconds: time, endSeconds: time + seconds })
    time += seconds + NOTE_GAP_SECONDS
  }
  for (let key = bottom; key <= Math.max(bottom + 12, highestKey); key++) {
    if (isAllowed(key, maskAbove(WHITE_KEYS, bottom))) add(0.3, key)
  }
  time += PAUSE_SECONDS
  const swell = Array.from({ length: SWELL_STEPS }, (_, step) => step / SWELL_STEPS)
  if (instrument.drive.excitation === 'blown') add(3, home, 1, 0.2, swell)
  else for (let step = 0; step < 8; step++) add(0.33, home, step / 7)
  time += PAUSE_SECONDS
  add(6)
  time += PAUSE_SECONDS
  for (let step = 0; step < 12; step++) add(0.17, home, 0.6, Math.floor(step / 3) / 3)

  const track = { name: 'Audition', notes }
  const performance = { track, settings: DEFAULT_SETTINGS, lineup: soloOf(instrument), isFinal: true }
  const samples = new Float32Array(Math.round((time + PAUSE_SECONDS) * sampleRateHz))
  new ScoreRenderer(sampleRateHz, [performance]).read(samples)
  return { samples, sampleRateHz }
}

/** One template alone, at its own pitch, labels, length and level, to be heard beside its recording. */
export function playTemplate(instrument: Instrument, index: number, sampleRateHz: number, heldSeconds?: number): Sound {
  const { drive, templates } = instrument
  const template = templates[index]
  const { dynamics, attack, pitchHz, frameSeconds, releaseFrame, frameCount, levelDb } = template
  const hopSamples = hopSamplesAt(sampleRateHz)
  const hopsIn = (seconds: number): number => Math.ceil((seconds * sampleRateHz) / hopSamples)
  const heldHops = hopsIn(heldSeconds ?? frameSeconds * (hasRelease(template) ? releaseFrame : frameCount))
  const samples = new Float32Array(hopSamples * (heldHops + hopsIn(drive.releaseSeconds)))
  // With no range of levels, the note is played at the synthesiser's loudest, which is then undone.
  const alone = { ...instrument, drive: { ...drive, rangeDb: 0 }, templates: [template] }
  const gain = dbToGain(levelDb - (drive.excitation === 'blown' ? LOUDEST_BLOWN_DB : LOUDEST_PLUCKED_DB))
  const synth = new Synth(new SynthTools(sampleRateHz, hopSamples), mapOf(alone))
  Object.assign(synth.gesture, { key: hzToKey(pitchHz), attack, dynamics, expectedDynamics: dynamics })
  for (let hop = 0; hop * hopSamples < samples.length; hop++) {
    if (hop < heldHops) synth.hold()
    else synth.release()
    synth.process()
    samples.set(synth.output, hop * hopSamples)
  }
  return { samples: samples.map((sample) => clamp(gain * sample, -1, 1)), sampleRateHz }
}
