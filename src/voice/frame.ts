// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { SILENCE_DB } from '../dsp/units.js'

/** The harmonics of the lowest voice, 65 Hz, up to 8 kHz, rounded up. */
export const MAX_VOICE_HARMONICS = 128

/** What the analyser knows of the voice at one instant. It rewrites one frame in place, so copy what you keep. */
export class VoiceFrame {
  /** The instant that the frame describes. */
  timeSeconds = 0
  /** The instant of the last sample that it used. */
  knownAtSeconds = 0
  /** The pitch at `timeSeconds`; 0 when unvoiced. */
  pitchHz = 0
  /** The earliest pitch that can be trusted, which live sound and MIDI follow; 0 when unvoiced. */
  promptPitchHz = 0
  /** 0 for noise, 1 for a sound that repeats exactly. */
  periodicity = 0
  /** RMS level against full scale, over the last period or two, so that it has no ripple. */
  energyDb = SILENCE_DB
  /** The same in four bands, whose edges are at 400, 1100, 2300 and 4500 Hz. */
  humBandDb = SILENCE_DB
  f1BandDb = SILENCE_DB
  f2BandDb = SILENCE_DB
  f3BandDb = SILENCE_DB
  /** The level below which nothing counts as voice. */
  gateDb = SILENCE_DB
  /** The energy on this singer's scale: 0 is their softest singing and 1 their loudest. Below 0 as a note dies. */
  dynamics = 0
  /** On the same scale and within 0 to 1, the peak that the present note is expected to reach. */
  expectedDynamics = 0
  /** How far the sonority lies under that of the last vowel: near 0 in a vowel, more in a consonant or an echo. */
  dipDb = 0
  /** A note starts with this frame, from silence or on a new syllable. `promptPitchHz` is then above 0. */
  onset = false
  /** How steeply the gain rose at the last onset: 0 is a swell, 1 a step. */
  attackSharpness = 0
  /** How much consonant came just before the last onset, 0 to 1. */
  attackUnvoiceness = 0

  // The rest takes several periods to measure, is renewed less often, and keeps its last values while unvoiced.
  f1Hz = 0
  f2Hz = 0
  /** 0 to 1, and near 0 for a clear voice, as is `roughness`. */
  breathiness = 0
  roughness = 0
  /** The EpR source curve: dB(f) = gain + depth * (exp(slope * f) - 1), with f in Hz. */
  excitationGainDb = SILENCE_DB
  excitationSlope = 0
  excitationDepthDb = 0
  /** The source curve's tilt against an ordinary voice's: -1 is dull, 0 ordinary, 1 pressed. */
  brightness = 0
  /** The peak levels of the first `harmonicCount` harmonics of `harmonicsPitchHz`. */
  readonly harmonicsDb = new Float32Array(MAX_VOICE_HARMONICS)
  harmonicCount: Int = 0
  harmonicsPitchHz = 0
  /** The `knownAtSeconds` of the frame that first held them. */
  harmonicsAtSeconds = 0
}
