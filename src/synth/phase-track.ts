// @core Compiled to WebAssembly, under the rules in docs/core.md.
// A note's phases come from one template at a time. The fundamental's own turning is left to the oscillator.
import { MAX_HARMONICS, type Template } from '../instrument/template.js'
import type { Cursor } from '../instrument/timeline.js'
import type { Spectrum } from './spectrum.js'

/** Spreads the phases of harmonics that the template lacks, so that they do not pile up into a spike. */
const SCATTER_STEPS = 7919
/** A fraction of this many bits times a phase still fits in 32. */
const FRACTION_BITS = 15

const earlier = new Int16Array(MAX_HARMONICS)
const later = new Int16Array(MAX_HARMONICS)

/** Takes the phases as recorded, harmonic for harmonic, which keeps the waveform and a string's inharmonicity. */
export function copyPhases({ phases }: Spectrum, template: Template, cursor: Cursor): void {
  readPhases(template, cursor, phases)
  for (let k = template.harmonicCount; k < phases.length; k++) phases[k] = SCATTER_STEPS * k * k
}

/**
 * Turns each harmonic as the nearest recorded peak turned between two cursors. Only changes are taken, so the template
 * can be another at each call with no jump in phase.
 */
export function turnPhases(spectrum: Spectrum, template: Template, from: Cursor, to: Cursor): void {
  const { phases, count } = spectrum
  const last = template.harmonicCount - 1
  const stride = spectrum.pitchHz / template.pitchHz
  readPhases(template, from, earlier)
  readPhases(template, to, later)
  for (let k = 0; k < count; k++) {
    const peak = Math.min(last, ((k + 1) * stride - 0.5) | 0)
    phases[k] += later[peak] - earlier[peak]
  }
}

function readPhases({ phases, harmonicCount }: Template, cursor: Cursor, into: Int16Array): void {
  const here = cursor.frame * harmonicCount
  const next = cursor.nextFrame * harmonicCount
  const fraction = (cursor.fraction * 2 ** FRACTION_BITS) | 0
  for (let k = 0; k < harmonicCount; k++) {
    const shortestTurn = ((phases[next + k] - phases[here + k]) << 16) >> 16
    into[k] = phases[here + k] + (Math.imul(fraction, shortestTurn) >> FRACTION_BITS)
  }
}
