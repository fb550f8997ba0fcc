import { readFileSync } from 'node:fs'

/**
 * The memory of a process and its children, on Linux.
 * @param kind 'Pss' counts a shared page once among its users. 'Anonymous' leaves out what is shared or from a file.
 */
export function memoryMbOf(pid: number, kind: 'Pss' | 'Anonymous'): number {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number)
  const kilobytes = new RegExp(`^${kind}:\\s+(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1]
  return children.reduce((total, child) => total + memoryMbOf(child, kind), Number(kilobytes) / 1024)
}
