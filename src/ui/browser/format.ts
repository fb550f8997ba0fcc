// Numbers and notes as a musician reads and hears them.
import { noteName } from '../../music/scale.js'

/** With a true minus, which screen readers speak. */
export function decimal(value: number, digits = 0): string {
  return value.toFixed(digits).replace(/^-(?=[0.]*$)/, '').replace('-', '−')
}

export function signed(value: number, digits = 0): string {
  return `${Number(value.toFixed(digits)) > 0 ? '+' : ''}${decimal(value, digits)}`
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`
}

/** 'Bb' as 'B♭'. */
export function engraved(name: string): string {
  return name.replace(/^([A-G])b/, '$1♭').replace('#', '♯')
}

/** As 'B♭3'. */
export function keyLabel(key: number): string {
  return engraved(noteName(key))
}

/** As 'B flat 3', since screen readers pass over the signs. */
export function spokenKey(key: number): string {
  return keyLabel(key).replace('♭', ' flat ').replace('♯', ' sharp ')
}

/** How far a pitch lies from its nearest note, from -50 to 50. */
export function centsOff(key: number): number {
  return Math.round(100 * (key - Math.round(key)))
}
