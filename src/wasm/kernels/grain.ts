// The two loops of a noise grain: its spectrum from levels in bands, and its window.
import { powerOf } from './shared/decibels'

/**
 * Scales unit phasors by a level that runs straight in dB from each band's first bin to the next band's.
 * `firstBins` has one entry more than there are bands, and `levelsDb` repeats its last.
 */
export function shape(real: i32, imag: i32, cosines: i32, sines: i32, levelsDb: i32, firstBins: i32, bands: i32): void {
  for (let band = 0; band < bands; band++) {
    const from = load<i32>(firstBins + 4 * band), to = load<i32>(firstBins + 4 * band, 4)
    // Half the level, as a power, is the level as an amplitude.
    const startDb = 0.5 * load<f32>(levelsDb + 4 * band)
    const stepDb = (0.5 * load<f32>(levelsDb + 4 * band, 4) - startDb) / <f32>max(1, to - from)
    let lanesDb = f32x4.add(f32x4.splat(<f32>startDb), f32x4.mul(f32x4.splat(<f32>stepDb), f32x4(0, 1, 2, 3)))
    // What runs past the band's end is written over by the next band.
    for (let at = 4 * from; at < 4 * to; at += 16) {
      const magnitude = powerOf(lanesDb)
      v128.store(real + at, f32x4.mul(magnitude, v128.load(cosines + at)))
      v128.store(imag + at, f32x4.mul(magnitude, v128.load(sines + at)))
      lanesDb = f32x4.add(lanesDb, f32x4.splat(<f32>(4 * stepDb)))
    }
  }
  const end = 4 * load<i32>(firstBins + 4 * bands)
  v128.store(real + end, f32x4.splat(0))
  v128.store(imag + end, f32x4.splat(0))
}

export function applyWindow(grain: i32, window: i32, count: i32): void {
  for (let at = 0; at < 4 * count; at += 16) {
    v128.store(grain + at, f32x4.mul(v128.load(window + at), v128.load(grain + at)))
  }
}
