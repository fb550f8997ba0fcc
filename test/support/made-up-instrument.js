// Instruments whose every harmonic is known, and a voice made of frames, to test the synthesiser alone.
import { keyToHz } from '#src/dsp/units.js'
import { driveSchema } from '#src/instrument/drive.js'
import { RESIDUAL_BANDS } from '#src/instrument/template.js'
import { mapOf } from '#src/instrument/template-map.js'
import { Ensemble } from '#src/player/ensemble.js'
import { VoiceFrame } from '#src/voice/frame.js'
import { setupOf } from '#test/setup.js'

const FRAME_SECONDS = 0.01

/** `shapeDb(hz, seconds)` gives each harmonic's level. */
export function madeUpTemplate({
  key = 60,
  shapeDb = (hz) => -20 - hz / 200,
  residualDb = -130,
  topHz = 8000,
  ...fields
} = {}) {
  const pitchHz = keyToHz(key),
    frameCount = 100,
    harmonicCount = Math.min(255, Math.floor(topHz / pitchHz))
  const levelAt = (at) => shapeDb(((at % harmonicCount) + 1) * pitchHz, Math.floor(at / harmonicCount) * FRAME_SECONDS)
  const power = Array.from({ length: harmonicCount }, (_, k) => 10 ** (levelAt(10 * harmonicCount + k) / 10) / 2)
  return {
    source: `${key}.wav`,
    pitchHz,
    dynamics: 0.5,
    attack: 0.1,
    levelDb: 10 * Math.log10(power.reduce((a, b) => a + b)),
    frameSeconds: FRAME_SECONDS,
    frameCount,
    harmonicCount,
    levels: Int16Array.from({ length: frameCount * harmonicCount }, (_, at) => 100 * Math.max(-150, levelAt(at))),
    phases: Int16Array.from({ length: frameCount * harmonicCount }, (_, at) => 3000 * (at % harmonicCount) ** 2),
    residual: new Int16Array(frameCount * RESIDUAL_BANDS).fill(100 * residualDb),
    loopStartFrame: 30,
    loopEndFrame: 70,
    releaseFrame: frameCount,
    transient: new Float32Array(0),
    transientRateHz: 48000,
    ...fields,
  }
}

export function madeUpInstrument(templates = [{}], drive = {}) {
  return {
    name: 'made-up',
    drive: driveSchema.parse({ excitation: 'blown', ...drive }),
    templates: templates.map(madeUpTemplate),
  }
}

/**
 * Drives a player with `voiceAt(seconds)`: the fields of a frame, with `key` for the pitch, or nothing for a rest.
 * Returns the sound, with the template heard at each hop in `played`.
 */
export function synthesize(instrument, seconds, voiceAt, { sampleRateHz = 48000, ...changes } = {}) {
  const hopSamples = Math.round(0.0025 * sampleRateHz)
  const ensemble = new Ensemble(sampleRateHz, hopSamples, mapOf(instrument), setupOf(changes).player, 1, 0)
  const frame = new VoiceFrame()
  const samples = new Float32Array(Math.ceil((seconds * sampleRateHz) / hopSamples) * hopSamples),
    played = []
  for (let at = 0; at < samples.length; at += hopSamples) {
    const { key, dynamics = 0.5, ...fields } = voiceAt(at / sampleRateHz) || {}
    const promptPitchHz = key === undefined ? 0 : keyToHz(key)
    Object.assign(
      frame,
      { onset: false, promptPitchHz, periodicity: 1, dynamics, expectedDynamics: dynamics, f1Hz: 720, f2Hz: 1200 },
      fields,
    )
    ensemble.process(frame, true)
    samples.set(ensemble.middle, at)
    played.push(ensemble.lead.isHolding ? ensemble.lead.templateIndex : -1)
  }
  return { samples, sampleRateHz, played }
}
