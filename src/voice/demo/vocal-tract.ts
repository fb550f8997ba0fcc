/** The first three formants in Hz, near those of a man's voice. */
export const VOWELS = {
  a: [730, 1150, 2550],
  e: [480, 1850, 2520],
  i: [290, 2250, 2950],
  o: [480, 820, 2520],
  u: [320, 780, 2350],
} as const

export type Vowel = keyof typeof VOWELS
export type Formants = readonly [f1Hz: number, f2Hz: number, f3Hz: number]

/** A tube with ten resonances below 10 kHz, evaluated as a filter at twice that, stays level up to its top. */
export const TRACT_TOP_HZ = 10_000
const UPPER_FORMANTS_HZ = [3500, 4500, 5500, 6500, 7500, 8500, 9500]

/** The filter between the glottis and the lips: a cascade of two-pole resonators. */
export class VocalTract {
  /** The response found by `respondAt`. */
  real = 1
  imag = 0
  private readonly firstCoefficients = new Float64Array(3 + UPPER_FORMANTS_HZ.length)
  private readonly secondCoefficients = new Float64Array(3 + UPPER_FORMANTS_HZ.length)

  shape(formantsHz: Formants): void {
    for (const [index, hz] of [...formantsHz, ...UPPER_FORMANTS_HZ].entries()) {
      const bandwidthHz = 70 + 0.015 * hz + (hz / 300) ** 2
      const radius = Math.exp((-Math.PI * bandwidthHz) / (2 * TRACT_TOP_HZ))
      this.firstCoefficients[index] = -2 * radius * Math.cos((Math.PI * hz) / TRACT_TOP_HZ)
      this.secondCoefficients[index] = radius * radius
    }
  }

  /** Up to a gain that is the same at every frequency. */
  respondAt(hz: number): void {
    const cos = Math.cos((Math.PI * hz) / TRACT_TOP_HZ), sin = Math.sin((Math.PI * hz) / TRACT_TOP_HZ)
    let real = 1, imag = 0
    for (let index = 0; index < this.firstCoefficients.length; index++) {
      const first = this.firstCoefficients[index], second = this.secondCoefficients[index]
      const poleReal = 1 + first * cos + second * (2 * cos * cos - 1)
      const poleImag = -first * sin - second * 2 * sin * cos
      const product = real * poleReal - imag * poleImag
      imag = real * poleImag + imag * poleReal
      real = product
    }
    const power = real * real + imag * imag
    this.real = real / power
    this.imag = -imag / power
  }
}
