/** The modified Bessel function of order 0, which shapes Kaiser's windows. */
export function besselI0(x: number): number {
  let sum = 1
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x * x) / (4 * k * k)
    sum += term
  }
  return sum
}
