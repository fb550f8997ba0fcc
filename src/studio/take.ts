import { mixPart, monoWeights } from '../dsp/mono-mixer.js'
import { Resampler } from '../dsp/resample.js'
import { UserError } from '../errors.js'
import { ANALYSIS_RATE_HZ } from './pitch/salience.js'
import type { PitchTrack } from './pitch/track.js'
import { trackPitch } from './pitch/tracker.js'
import { type Report, SILENTLY } from './progress.js'

export interface Audio {
  sampleRateHz: number
  channels: Float32Array[]
}

/** A whole recording, with what every studio process needs to know of it. */
export interface Take extends Audio, PitchTrack {
  /** What to call it in a message. */
  name: string
  seconds: number
  /** The channels' weights in their mix. */
  weights: Float64Array
  /** That mix at ANALYSIS_RATE_HZ. */
  narrow: Float32Array
}

/** Dither alone is quieter than this, and any recorded sound louder. */
const SILENT_DB = -90

export function analyzeTake(name: string, { sampleRateHz, channels }: Audio, report: Report = SILENTLY): Take {
  const weights = monoWeights(channels), narrow = narrowMix({ sampleRateHz, channels }, weights)
  const track = trackPitch(narrow, report)
  if (track.loudDb < SILENT_DB) throw new UserError(`${name} is silent. Give a recording with sound in it.`)
  return { name, sampleRateHz, channels, seconds: channels[0].length / sampleRateHz, weights, narrow, ...track }
}

function narrowMix({ sampleRateHz, channels }: Audio, weights: Float64Array): Float32Array {
  let part = new Float32Array(0)
  const read = (from: number, count: number): Float32Array => {
    if (part.length !== count) part = new Float32Array(count)
    mixPart(channels, weights, from, part)
    return part
  }
  const { length } = channels[0]
  if (sampleRateHz === ANALYSIS_RATE_HZ) return read(0, length)
  return new Resampler(sampleRateHz, ANALYSIS_RATE_HZ, 'rough').whole(length, read)
}

export function requireVoice({ name, voiced }: Take): void {
  if (!voiced.includes(1)) {
    throw new UserError(`No pitch was found in ${name}. Give a recording of one voice singing alone.`)
  }
}
