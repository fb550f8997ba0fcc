import { mixToMono } from '../dsp/mono-mixer.js'
import { resample } from '../dsp/resample.js'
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
  /** The channels as one. */
  mono: Float32Array
  /** The same at ANALYSIS_RATE_HZ. */
  narrow: Float32Array
}

/** Dither alone is quieter than this, and any recorded sound louder. */
const SILENT_DB = -90

export function analyzeTake(name: string, { sampleRateHz, channels }: Audio, report: Report = SILENTLY): Take {
  const mono = mixToMono(channels)
  const narrow = resample({ samples: mono, sampleRateHz }, ANALYSIS_RATE_HZ, 'rough').samples
  const track = trackPitch(narrow, report)
  if (track.loudDb < SILENT_DB) throw new UserError(`${name} is silent. Give a recording with sound in it.`)
  return { name, sampleRateHz, channels, seconds: mono.length / sampleRateHz, mono, narrow, ...track }
}

export function requireVoice({ name, voiced }: Take): void {
  if (!voiced.includes(1)) {
    throw new UserError(`No pitch was found in ${name}. Give a recording of one voice singing alone.`)
  }
}
