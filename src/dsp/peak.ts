// Reads a peak between samples, from the parabola through the highest and its two neighbours.

/** How far after the middle sample the peak lies. It is 0 where the three lie on a line. */
export function peakOffset(before: number, here: number, after: number): number {
  const bend = before - 2 * here + after
  return bend === 0 ? 0 : (0.5 * (before - after)) / bend
}

export function peakHeight(before: number, here: number, after: number): number {
  return here + 0.25 * (after - before) * peakOffset(before, here, after)
}
