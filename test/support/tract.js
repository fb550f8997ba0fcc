import { createEnvelope, pointHz } from '#src/envelope/envelope.js'

/** A tube has one every kilohertz; without those above the band, its top would fall far too fast. */
const UPPER_FORMANTS_HZ = Array.from({ length: 40 }, (_, i) => 3600 + 1000 * i)

/** The level at `hz` of a vocal tract with these first formants, over a source that falls 6 dB an octave. */
export function tractDb(hz, formantsHz) {
  let db = -10 * Math.log10(1 + (hz / 100) ** 2)
  for (const centreHz of [...formantsHz, ...UPPER_FORMANTS_HZ]) {
    const widthHz = 70 + 0.035 * centreHz
    db -= 10 * Math.log10((1 - (hz / centreHz) ** 2) ** 2 + ((hz * widthHz) / centreHz ** 2) ** 2)
  }
  return db
}

export const tractEnvelope = (formantsHz) => createEnvelope().map((_, point) => tractDb(pointHz(point), formantsHz))

/** The levels of the harmonics of `pitchHz` through that tract, up to 8 kHz. */
export const tractHarmonics = (pitchHz, formantsHz) =>
  Float32Array.from({ length: Math.floor(8000 / pitchHz) }, (_, k) => tractDb((k + 1) * pitchHz, formantsHz))

/** The RMS gap between two curves in dB, once their gains are matched. */
export function shapeGapDb(a, b) {
  const gaps = Array.from(a, (db, i) => db - b[i])
  const offset = gaps.reduce((sum, gap) => sum + gap) / gaps.length
  return Math.sqrt(gaps.reduce((sum, gap) => sum + (gap - offset) ** 2, 0) / gaps.length)
}
