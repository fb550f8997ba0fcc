// @core Compiled to WebAssembly, under the rules in docs/core.md.
/** The second formant at each end of a note's `vowel` curve: "oo" and "ee", between a man's and a woman's. */
export const DARK_F2_HZ = 800
export const BRIGHT_F2_HZ = 2400
