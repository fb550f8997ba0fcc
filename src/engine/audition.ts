// An instrument played with no singer.
import { Limiter } from '../dsp/limiter.js'
import { clamp, mix } from '../dsp/math.js'
import type { Sound } from '../dsp/sound.js'
import { dbToGain, hzToKey } from '../dsp/units.js'
import type { Instrument } from '../instrument/instrument.js'
import { recordedRange } from '../instrument/range.js'
import { mapOf } from '../instrument/template-map.js'
import { hasRelease } from '../instrument/timeline.js'
import { SCALES, isAllowed, maskOf } from '../music/scale.js'
import { LOUDEST_BLOWN_DB, LOUDEST_PLUCKED_DB } from '../synth/articulation.js'
import { Synth } from '../synth/synth.js'

/** About the analyser's hop, so that an audition sounds as a performance does. */
const HOP_SECONDS = 0.0025

interface WrittenNote {
  key: number
  seconds: number
  restSeconds: number
  dynamics: number
  /** For a swell. */
  finalDynamics?: number
  attack: number
}

/** A major scale over the instrument's range, a crescendo, a long note, and repeated notes from gentle to hard. */
export function audition(instrument: Instrument, sampleRateHz: number): Sound {
  const { lowestKey, highestKey } = recordedRange(instrument)
  const bottom = Math.min(lowestKey, Math.round((lowestKey + highestKey) / 2) - 6)
  const plain = { key: Math.round(mix(lowestKey, highestKey, 0.4)), dynamics: 0.6, attack: 0.2, restSeconds: 0.05 }
  const scale = Array.from({ length: Math.max(12, highestKey - bottom) + 1 }, (_, step) => bottom + step)
    .filter((key) => isAllowed(key, maskOf(bottom, SCALES.major)))
    .map((key) => ({ ...plain, key, seconds: 0.3 }))
  const crescendo =
    instrument.drive.excitation === 'blown'
      ? [{ ...plain, dynamics: 0, finalDynamics: 1, seconds: 3 }]
      : Array.from({ length: 8 }, (_, step) => ({ ...plain, dynamics: step / 7, seconds: 0.33 }))
  const long = [{ ...plain, seconds: 6 }]
  const repeated = Array.from({ length: 12 }, (_, step) => ({
    ...plain,
    attack: Math.floor(step / 3) / 3,
    seconds: 0.17,
  }))
  const pause = { ...plain, seconds: 0, restSeconds: 0.7 }
  const samples = perform(
    instrument,
    [scale, crescendo, long, repeated].flatMap((part) => [...part, pause]),
    sampleRateHz,
  )
  new Limiter(sampleRateHz).process(samples)
  return { samples, sampleRateHz }
}

/** One template alone, at its own pitch, labels, length and level, to be heard beside its recording. */
export function playTemplate(instrument: Instrument, index: number, sampleRateHz: number, heldSeconds?: number): Sound {
  const { drive, templates } = instrument
  const template = templates[index]
  const seconds =
    heldSeconds ?? template.frameSeconds * (hasRelease(template) ? template.releaseFrame : template.frameCount)
  const note = { ...template, key: hzToKey(template.pitchHz), seconds, restSeconds: drive.releaseSeconds }
  // With no range of levels, the note is played at the synthesiser's loudest, which is then undone.
  const alone = { ...instrument, drive: { ...drive, rangeDb: 0 }, templates: [template] }
  const gain = dbToGain(template.levelDb - (drive.excitation === 'blown' ? LOUDEST_BLOWN_DB : LOUDEST_PLUCKED_DB))
  return { samples: perform(alone, [note], sampleRateHz).map((sample) => clamp(gain * sample, -1, 1)), sampleRateHz }
}

function perform(instrument: Instrument, notes: WrittenNote[], sampleRateHz: number): Float32Array {
  const hopSamples = Math.round(HOP_SECONDS * sampleRateHz)
  const hopsIn = (seconds: number): number => Math.ceil((seconds * sampleRateHz) / hopSamples)
  const hops = notes.reduce((sum, note) => sum + hopsIn(note.seconds) + hopsIn(note.restSeconds), 0)
  const samples = new Float32Array(hopSamples * hops)
  const player = new Synth(sampleRateHz, hopSamples, mapOf(instrument))
  let written = 0
  for (const { key, attack, dynamics, finalDynamics = dynamics, seconds, restSeconds } of notes) {
    const heldHops = hopsIn(seconds)
    for (let hop = 0; hop < heldHops + hopsIn(restSeconds); hop++, written += hopSamples) {
      Object.assign(player.gesture, { key, attack, expectedDynamics: dynamics })
      if (hop < heldHops) player.gesture.dynamics = mix(dynamics, finalDynamics, hop / heldHops)
      if (hop >= heldHops) player.release()
      else if (hop === 0) player.attack()
      else player.hold()
      player.process()
      samples.set(player.output, written)
    }
  }
  return samples
}
