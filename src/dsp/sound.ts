/** A whole mono recording. Full scale is 1. */
export interface Sound {
  samples: Float32Array
  sampleRateHz: number
}
