// A note's phases come from one template at a time. The fundamental's own turning is left to the oscillator.
import type { Template } from '../instrument/template.js'
import type { Cursor } from '../instrument/timeline.js'
import type { Spectrum } from './spectrum.js'

/** Spreads the phases of harmonics that the template lacks, so that they do not pile up into a spike. */
const SCATTER_STEPS = 7919

/** Takes the phases as recorded, harmonic for harmonic, which keeps the waveform and a string's inharmonicity. */
export function copyPhases(spectrum: Spectrum, template: Template, cursor: Cursor): void {
  const { phases } = spectrum
  const recorded = Math.min(template.harmonicCount, phases.length)
  for (let k = 0; k < recorded; k++) phases[k] = phaseAt(template, cursor, k)
  for (let k = recorded; k < phases.length; k++) phases[k] = SCATTER_STEPS * k * k
}

/**
 * Turns each harmonic as the nearest recorded peak turned between two cursors. Only changes are taken, so the template
 * can be another at each call with no jump in phase.
 */
export function turnPhases(spectrum: Spectrum, template: Template, from: Cursor, to: Cursor): void {
  const stride = spectrum.pitchHz / template.pitchHz
  for (let k = 0; k < spectrum.count; k++) {
    const peak = Math.min(template.harmonicCount, Math.max(1, ((k + 1) * stride + 0.5) | 0)) - 1
    spectrum.phases[k] += phaseAt(template, to, peak) - phaseAt(template, from, peak)
  }
}

function phaseAt({ phases, harmonicCount }: Template, cursor: Cursor, k: number): number {
  const here = phases[cursor.frame * harmonicCount + k]
  const shortestTurn = ((phases[cursor.nextFrame * harmonicCount + k] - here) << 16) >> 16
  return (here + cursor.fraction * shortestTurn) | 0
}
