import { powerToDb } from '../dsp/units.js'
import { hopSamplesAt } from '../voice/constants.js'
import type { VoiceFrame } from '../voice/frame.js'
import { HitBands } from './bands.js'
import { Burst, SLICE_COUNT } from './burst.js'
import { BurstDetector } from './burst-detector.js'

/** A sound is well into the window, and through the resampling filter, before it shows as a rise. */
const DETECTION_SECONDS = 0.003

export interface HeardBurst {
  readonly seconds: number
  readonly burst: Burst
  /** The level of what was sounding before it. */
  readonly beforeDb: number
  /** When a pitch was last heard before the next burst, or -Infinity if none was. */
  pitchedUntilSeconds: number
}

/** Keeps every burst of a recording, to be judged with hindsight. */
export class BurstLog {
  private readonly all: HeardBurst[] = []
  /** The bursts from this one on are still being heard. */
  private firstOpen = 0
  private readonly bands: HitBands
  private readonly detector = new BurstDetector()

  constructor(sampleRateHz: number) {
    this.bands = new HitBands(sampleRateHz, hopSamplesAt(sampleRateHz))
  }

  /** In order of time. The last few may lack their later slices. */
  get bursts(): readonly HeardBurst[] {
    return this.all
  }

  /** Takes a hop of the voice, and the frame that came of it. */
  add(hop: Float32Array, frame: VoiceFrame): void {
    const { all, bands, detector } = this
    bands.process(hop)
    if (detector.process(bands)) {
      const seconds = Math.max(0, frame.knownAtSeconds - DETECTION_SECONDS)
      all.push({ seconds, burst: new Burst(), beforeDb: powerToDb(detector.pastPower), pitchedUntilSeconds: -Infinity })
    }
    for (let open = this.firstOpen; open < all.length; open++) all[open].burst.process(bands, detector.riseDb, frame)
    if (all.at(this.firstOpen)?.burst.sliceCount === SLICE_COUNT) this.firstOpen++
    if (frame.promptPitchHz > 0 && all.length > 0) all[all.length - 1].pitchedUntilSeconds = frame.knownAtSeconds
  }
}
