// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { VoiceFrame } from '../frame.js'

/** A band further than this under the whole holds mostly noise. */
const FAINTEST_SHARE_DB = -40
/** Taken off for pure noise. An "s" sung in a room is loud and still has the last note's pitch, but it is no vowel. */
const NOISE_DB = 21
/** A vowel is remembered as fading this fast: faster than a diminuendo, and more slowly than a room's echo. */
export const FADE_DB_PER_SECOND = 30

/** A band's level against that of the whole voice. */
export function shareDb(bandDb: number, frame: VoiceFrame): number {
  return Math.max(FAINTEST_SHARE_DB, bandDb - frame.energyDb)
}

/** How open the mouth is: the mean share of the three formants' bands. It is lowest for a hum. */
export function opennessDb(frame: VoiceFrame): number {
  return (shareDb(frame.f1BandDb, frame) + shareDb(frame.f2BandDb, frame) + shareDb(frame.f3BandDb, frame)) / 3
}

/** How loud, open and clear the voice is. It dips at "m", "n", "l" and "r", which the level alone hardly shows. */
export function sonorityDb(frame: VoiceFrame): number {
  return frame.energyDb + opennessDb(frame) - NOISE_DB * (1 - frame.periodicity)
}
