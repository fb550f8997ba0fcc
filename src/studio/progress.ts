/** Told how much of some work is done, from 0 to 1. */
export type Report = (fraction: number) => void

export const SILENTLY: Report = () => undefined

/** The report for a step that takes up one stretch of the whole. */
export function stage(report: Report, from: number, to: number): Report {
  return (fraction) => report(from + (to - from) * fraction)
}
