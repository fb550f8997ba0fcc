// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { VoiceSettings } from './settings.js'

/** The levels, in dB against full scale, that a singer's profile fixes. */
export interface SingerLevels {
  /** The room, or the band, while the singer rests. */
  noiseFloorDb: number
  softDb: number
  loudDb: number
}

/** The analyser's settings and its singer, as plain numbers. */
export interface VoiceSetup {
  /** NaN for a gate that adapts. */
  gateDb: number
  sensitivity: number
  /** Whether the next three are known. If not, soft and loud are learnt from the singing. */
  knowsSinger: boolean
  noiseFloorDb: number
  softDb: number
  loudDb: number
}

export function voiceSetup({ gateDb, sensitivity }: VoiceSettings, singer?: SingerLevels): VoiceSetup {
  const { noiseFloorDb = NaN, softDb = NaN, loudDb = NaN } = singer ?? {}
  return { gateDb: gateDb ?? NaN, sensitivity, knowsSinger: singer !== undefined, noiseFloorDb, softDb, loudDb }
}
