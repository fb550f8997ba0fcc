// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { VoiceSettings } from './settings.js'

/** The levels, in dB against full scale, that a singer's profile or the survey of a take gives. */
export interface SingerLevels {
  /** The room, or the band, while the singer rests. */
  noiseFloorDb: number
  softDb: number
  loudDb: number
  /** The levels are a take's own. They fix soft and loud, and the gate starts from them and still adapts. */
  isSurveyed?: boolean
}

/** The analyser's settings and its singer, as plain numbers. */
export interface VoiceSetup {
  /** NaN for a gate that adapts. */
  gateDb: number
  sensitivity: number
  /** Whether the next three are known. If not, soft and loud are learnt from the singing. */
  knowsSinger: boolean
  isSurveyed: boolean
  noiseFloorDb: number
  softDb: number
  loudDb: number
}

export function voiceSetup({ gateDb, sensitivity }: VoiceSettings, singer?: SingerLevels): VoiceSetup {
  const { noiseFloorDb = NaN, softDb = NaN, loudDb = NaN, isSurveyed = false } = singer ?? {}
  const knowsSinger = singer !== undefined
  return { gateDb: gateDb ?? NaN, sensitivity, knowsSinger, isSurveyed, noiseFloorDb, softDb, loudDb }
}
