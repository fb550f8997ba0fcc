// @core Compiled to WebAssembly, under the rules in docs/core.md.
/** Stands for silence wherever a level must be a finite number. */
export const SILENCE_DB = -120

export const CONCERT_A_HZ = 440
const KEY_OF_A4 = 69
/** Times a level, the exponent of its gain, and of its power. */
const NEPERS_PER_DB = Math.LN10 / 20
export const POWER_NEPERS_PER_DB = Math.LN10 / 10

export function dbToGain(db: number): number {
  return Math.exp(db * NEPERS_PER_DB)
}

export function gainToDb(gain: number): number {
  return Math.max(SILENCE_DB, Math.log(gain) / NEPERS_PER_DB)
}

export function dbToPower(db: number): number {
  return Math.exp(db * POWER_NEPERS_PER_DB)
}

export function powerToDb(power: number): number {
  return Math.max(SILENCE_DB, Math.log(power) / (2 * NEPERS_PER_DB))
}

/** A key is a MIDI note number, with fractions between the notes. */
export function hzToKey(hz: number, tuningHz: number = CONCERT_A_HZ): number {
  return KEY_OF_A4 + 12 * Math.log2(hz / tuningHz)
}

export function keyToHz(key: number, tuningHz: number = CONCERT_A_HZ): number {
  return tuningHz * Math.exp(((key - KEY_OF_A4) / 12) * Math.LN2)
}
