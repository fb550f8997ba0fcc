// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { POWER_NEPERS_PER_DB, SILENCE_DB, dbToPower } from '../../dsp/units.js'
import type { VoiceFrame } from '../frame.js'

/** A hum or a voiced stop has little above this, and a vowel much. */
const OPEN_FROM_HZ = 500
/** An "l" or an "r" keeps the first formant of a vowel, but loses what is above this. */
const CLEAR_FROM_HZ = 2000
const TOP_HZ = 4500
/** Each band fades in over this width, so that vibrato cannot switch a harmonic on and off. */
const EDGE_HZ = 300
/** A band 35 dB under the whole is mostly noise. */
const LEAST_SHARE = 3e-4
/** Taken off for pure noise. An "s" sung in a room is loud and still has the last note's pitch, but it is no vowel. */
const NOISE_DB = 30

/**
 * How open and loud the voice is: the mean, in dB, of its level and its levels above 500 Hz and 2 kHz, less its noise.
 * It dips at "m", "n", "l" and "r", which the level alone hardly shows, and rises where a vowel, and a note, begins.
 */
export class Sonority {
  levelDb = SILENCE_DB
  /** What the shape of the spectrum adds to the level: always below 0, and lowest for a hum. */
  shapeDb = 0
  private measuredFirstDb = NaN

  process(frame: VoiceFrame): void {
    // The harmonics are renewed only every few frames.
    if (frame.harmonicsDb[0] !== this.measuredFirstDb && frame.harmonicCount > 0) this.measureShape(frame)
    const levelDb = frame.energyDb + this.shapeDb - NOISE_DB * (1 - frame.periodicity)
    // Whoever smooths this must not be poisoned by one faulty frame, and NaN fails the comparison.
    if (levelDb > SILENCE_DB) this.levelDb = Math.min(0, levelDb)
    else this.levelDb = SILENCE_DB
  }

  private measureShape({ harmonicsDb, harmonicCount, harmonicsPitchHz }: VoiceFrame): void {
    let whole = dbToPower(harmonicsDb[0])
    let open = 0
    let clear = 0
    for (let k = 1; k < harmonicCount && (k + 1) * harmonicsPitchHz < TOP_HZ; k++) {
      const hz = (k + 1) * harmonicsPitchHz
      const power = dbToPower(harmonicsDb[k])
      whole += power
      open += power * Math.max(0, Math.min(1, 0.5 + (hz - OPEN_FROM_HZ) / EDGE_HZ))
      clear += power * Math.max(0, Math.min(1, 0.5 + (hz - CLEAR_FROM_HZ) / EDGE_HZ))
    }
    this.shapeDb =
      Math.log((open / whole + LEAST_SHARE) * (clear / whole + LEAST_SHARE)) / (3 * POWER_NEPERS_PER_DB) || 0
    this.measuredFirstDb = harmonicsDb[0]
  }
}
