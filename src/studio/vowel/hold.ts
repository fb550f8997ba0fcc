// A sustained note from the moment at which a glissando passes a chosen pitch.
import { createFft } from '../../dsp/fft.js'
import { median, nextPowerOfTwo, share } from '../../dsp/math.js'
import { Random } from '../../dsp/random.js'
import { dbToGain, hzToKey } from '../../dsp/units.js'
import { UserError } from '../../errors.js'
import { ENVELOPE_STEP_HZ, createEnvelope, levelAt } from '../../envelope/envelope.js'
import { noteName } from '../../music/scale.js'
import { pitchQuantile } from '../pitch/track.js'
import { type Audio, type Take, requireVoice } from '../take.js'
import { VOICE_POINTS, VoiceModel, drawSegments } from '../voice/voice-model.js'
import { type SteadyVowel, framesNear, steadyVowel } from './steady-vowel.js'

/** Frames this near the pitch share its timbre. */
const NEAR_SEMITONES = 0.5
/**
 * A voice changes its timbre with its pitch, so a note further than this from all that was sung would not be the
 * singer's.
 */
const FURTHEST_SEMITONES = 3
const FADE_SECONDS = 0.03
/** One cycle is drawn this finely, and read with a straight line between its points. */
const CYCLE_POINTS = 1 << 15
/** The comb leaves 7/12 of a noise's power in the residual. */
const RESIDUAL_SHARE_DB = 10 * Math.log10(7 / 12)
/** Where a band is all noise its envelope is the noise's own, so the breath is never played stronger than that. */
const MOST_RESIDUAL_DB = 0
const NOISE_BLOCK_SECONDS = 0.04

export function holdPitch(take: Take, pitchHz: number, seconds: number): Audio {
  requireVoice(take)
  const [lowestKey, highestKey] = [0.02, 0.98].map((fraction) => hzToKey(pitchQuantile(take, fraction)))
  const key = hzToKey(pitchHz)
  if (key < lowestKey - FURTHEST_SEMITONES || key > highestKey + FURTHEST_SEMITONES) {
    const range = `${noteName(Math.round(lowestKey))} to ${noteName(Math.round(highestKey))}`
    const fault = `${take.name} does not pass ${noteName(Math.round(key))}: it sings from ${range}.`
    throw new UserError(`${fault} Give --hold a pitch in that range.`)
  }
  const { sampleRateHz } = take, model = new VoiceModel(take), frames = framesNear(take, pitchHz, NEAR_SEMITONES)
  const vowel = steadyVowel(model, frames)
  const samples = new Float32Array(Math.round(seconds * sampleRateHz))
  model.measure(frames[frames.length >> 1])
  addTone(samples, sampleRateHz, pitchHz, drawCycle(model, vowel, pitchHz))
  addBreath(samples, sampleRateHz, vowel)

  const power = samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length
  const gain = dbToGain(median(frames.map((frame) => take.levelDb[frame]))) / Math.sqrt(power)
  for (let n = 0; n < samples.length; n++) {
    samples[n] *= gain * share(Math.min(n, samples.length - 1 - n), 0, FADE_SECONDS * sampleRateHz)
  }
  return { sampleRateHz, channels: take.channels.map(() => samples) }
}

const topHzAt = (sampleRateHz: number): number => Math.min(0.48 * sampleRateHz, VOICE_POINTS * ENVELOPE_STEP_HZ)

/**
 * Levels from the vowel's envelope, and phases from the frame that the model holds, which keep the shape of the pulse.
 */
function drawCycle({ split, harmonics, take }: VoiceModel, vowel: SteadyVowel, pitchHz: number): Float32Array {
  const cycle = createFft(CYCLE_POINTS), { fft, binHz } = split.harmonic
  for (let k = 1; k * pitchHz < topHzAt(take.sampleRateHz); k++) {
    const bin = Math.min(fft.real.length - 1, Math.round((k * harmonics.pitchHz) / binHz))
    const phase = Math.atan2(fft.imag[bin], fft.real[bin])
    const amplitude = dbToGain(levelAt(vowel.envelopeDb, k * pitchHz)) * Math.sqrt(2 * pitchHz)
    cycle.real[k] = (CYCLE_POINTS / 2) * amplitude * Math.cos(phase)
    cycle.imag[k] = (CYCLE_POINTS / 2) * amplitude * Math.sin(phase)
  }
  cycle.inverse()
  return cycle.samples
}

function addTone(samples: Float32Array, sampleRateHz: number, pitchHz: number, cycle: Float32Array): void {
  for (let n = 0; n < samples.length; n++) {
    const place = (((n * pitchHz) / sampleRateHz) % 1) * CYCLE_POINTS, point = Math.floor(place)
    samples[n] += cycle[point] + (place - point) * (cycle[(point + 1) % CYCLE_POINTS] - cycle[point])
  }
}

/** Blocks of noise with the residual's spectrum, joined at constant power. */
function addBreath(samples: Float32Array, sampleRateHz: number, vowel: SteadyVowel): void {
  const fft = createFft(nextPowerOfTwo(NOISE_BLOCK_SECONDS * sampleRateHz)), { size } = fft, random = new Random()
  const residualDb = createEnvelope(VOICE_POINTS)
  drawSegments(vowel.residualDb, residualDb)
  const sizes = fft.real.map((_, bin) => {
    const hz = (bin * sampleRateHz) / size
    if (hz < vowel.pitchHz / 2 || hz > topHzAt(sampleRateHz)) return 0
    const breathDb = Math.min(MOST_RESIDUAL_DB, levelAt(residualDb, hz) - RESIDUAL_SHARE_DB)
    return dbToGain(levelAt(vowel.envelopeDb, hz) + breathDb) * Math.sqrt((size * sampleRateHz) / 2)
  })
  const window = fft.samples.map((_, n) => Math.sin((Math.PI * n) / size))
  for (let start = -size / 2; start < samples.length; start += size / 2) {
    for (let bin = 0; bin < sizes.length; bin++) {
      const phase = 2 * Math.PI * random.next()
      fft.real[bin] = sizes[bin] * Math.cos(phase)
      fft.imag[bin] = sizes[bin] * Math.sin(phase)
    }
    fft.inverse()
    for (let n = Math.max(0, -start); n < size && start + n < samples.length; n++) {
      samples[start + n] += window[n] * fft.samples[n]
    }
  }
}
