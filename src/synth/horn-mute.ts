// @core Compiled to WebAssembly, under the rules in docs/core.md.
// A mute in a brass instrument's bell, as a filter. Each curve is drawn by its main resonances and notches.

export const HORN_MUTES = ['straight', 'cup', 'harmon'] as const
/** The places in that list. */
export enum HornMute { None = -1, Straight, Cup, Harmon }

/** A second-order high-pass, as a closed cone is. */
function highPassDb(hz: number, cornerHz: number): number {
  return -10 * Math.log10(1 + (cornerHz / hz) ** 4)
}

/** A resonance or, with `db` below 0, a notch, that is half as deep `octaves` away. */
function bellDb(hz: number, centreHz: number, octaves: number, db: number): number {
  return db / (1 + (Math.log2(hz / centreHz) / octaves) ** 2)
}

/** The mute's effect on the tone. Only its shape counts, since the note is then brought to its level. */
export function muteShapeDb(mute: HornMute, hz: number): number {
  switch (mute) {
    // Thin and biting: little passes below 1.8 kHz, and there is a notch near 4 kHz.
    case HornMute.Straight: return highPassDb(hz, 1500) + bellDb(hz, 1900, 0.3, 6) + bellDb(hz, 4000, 0.2, -10)
    // Round and veiled: the cup passes 800 to 1200 Hz, with notches near 2.5 and 5 kHz, and shades all above.
    case HornMute.Cup:
      return highPassDb(hz, 550) + bellDb(hz, 950, 0.4, 9) + bellDb(hz, 2500, 0.3, -12) + bellDb(hz, 5500, 0.7, -10)
    // A distant buzz: the chamber passes 1.5 to 2 kHz and much of the top, and takes all of the body away.
    case HornMute.Harmon:
      return 2 * highPassDb(hz, 1300) + bellDb(hz, 1700, 0.2, 10) + bellDb(hz, 2900, 0.25, -7) +
        bellDb(hz, 7000, 0.8, 9)
    default: return 0
  }
}

/** A muted horn is much quieter, but is played close to a microphone, which leaves about this much of the loss. */
export function muteLossDb(mute: HornMute): number {
  return mute === HornMute.None ? 0 : mute === HornMute.Harmon ? -6 : -4
}
