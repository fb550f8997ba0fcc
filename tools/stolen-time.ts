import { readFileSync } from 'node:fs'

/** The first line of /proc/stat counts ticks of eight kinds, and the last are those that a host kept for others. */
const TICK_KINDS = 8

function ticks(): number[] {
  if (process.platform !== 'linux') return []
  return readFileSync('/proc/stat', 'utf8').split(/\s+/, 1 + TICK_KINDS).slice(1).map(Number)
}

/**
 * A virtual machine's host may stop it in the middle of a block, which then seems slow.
 * @returns A function that gives the share of the cores' time that has been taken so since this call; NaN off Linux.
 */
export function watchStolenTime(): () => number {
  const before = ticks()
  return () => {
    const spent = ticks().map((count, kind) => count - before[kind])
    return spent[TICK_KINDS - 1] / spent.reduce((total, count) => total + count, 0)
  }
}
