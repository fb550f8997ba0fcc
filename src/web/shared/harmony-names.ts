// Harmonies as a musician names them.
import { itemsOf } from '../../player/harmony.js'
import { capitalised } from './format.js'

/** Those that a menu offers. */
export const USUAL_HARMONIES = ['3', '-3', '-6', '-8', '-3,-5', '-3,-6', 'close', 'drop-2'] as const

const INTERVALS = ['unison', '2nd', '3rd', '4th', '5th', '6th', '7th', 'octave']

/** '-3,-6' as '3rd, 6th below'. */
export function harmonyLabel(harmony: string): string {
  const intervals = itemsOf(harmony).map((item) => Number(item.replace(/[−–]/, '-')))
  if (intervals.some(Number.isNaN)) return capitalised(harmony.replace('-', ' '))
  const sideOf = (interval = 1): string => (Math.abs(interval) === 1 ? '' : interval < 0 ? ' below' : ' above')
  const words = intervals.map((interval, index) => {
    const side = sideOf(interval) === sideOf(intervals[index + 1]) ? '' : sideOf(interval)
    return (INTERVALS[Math.abs(interval) - 1] ?? `${Math.abs(interval)}th`) + side
  })
  return capitalised(words.join(', '))
}
