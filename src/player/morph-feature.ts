// @core Compiled to WebAssembly, under the rules in docs/core.md.
/** The features of the voice that can move the morph. */
export const MORPH_FEATURES = ['dynamics', 'brightness', 'breathiness', 'roughness', 'openness'] as const
/** Their places in that list. */
export enum MorphFeature { None = -1, Dynamics, Brightness, Breathiness, Roughness, Openness }
