// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { SILENCE_DB } from '../../dsp/units.js'
import { hopsIn } from '../constants.js'
import type { VoiceFrame } from '../frame.js'
import type { VoiceMeter } from './meter.js'

/** At its onset a note is expected to make up this share of what it lacks of the recent notes' peaks. */
const FIRST_SHARE = 0.8
/** The share is gone once the note has had time to bloom. */
const BLOOM_HOPS = hopsIn(0.15)
/**
 * A note that has stopped rising is taken to be a soft one: it gains at most this, and so much for each dB just
 * gained.
 */
const LEVEL_GAIN_DB = 3
const GAIN_PER_RISE = 8
const RISE_HOPS = 2
/** The weight of the last note among the recent ones. */
const RECENCY = 0.5

/** Foresees the peak of a note that has only begun, from its rise and from the notes before it. */
export class Forecast {
  expectedDb = SILENCE_DB
  private notePeakDb = SILENCE_DB
  private usualPeakDb = SILENCE_DB
  private noteHops: Int = 0

  constructor(private readonly meter: VoiceMeter) {}

  process(frame: VoiceFrame): void {
    if (frame.onset) {
      // A blip that ended before it could bloom says nothing of the singer.
      const weight = this.usualPeakDb === SILENCE_DB ? 1 : RECENCY
      if (2 * this.noteHops > BLOOM_HOPS) this.usualPeakDb += weight * (this.notePeakDb - this.usualPeakDb)
      this.notePeakDb = SILENCE_DB
      this.noteHops = 0
    }
    if (frame.promptPitchHz === 0) return
    const { pastDb } = this.meter
    this.notePeakDb = Math.max(this.notePeakDb, pastDb[0])
    const share = FIRST_SHARE * (1 - this.noteHops / BLOOM_HOPS) ** 2
    const lackDb = Math.max(0, this.usualPeakDb - this.notePeakDb)
    const mostDb = LEVEL_GAIN_DB + GAIN_PER_RISE * Math.max(0, pastDb[0] - pastDb[RISE_HOPS])
    this.expectedDb = this.notePeakDb + Math.min(share * lackDb, mostDb)
    this.noteHops = Math.min(BLOOM_HOPS, this.noteHops + 1)
  }
}
