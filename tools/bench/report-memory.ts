// Imported into a Node process, this makes it print its peak memory as it ends.
import { readFileSync } from 'node:fs'

/** On Linux `maxRSS` is never less than the parent's memory at the time that it started this process. */
function peakKilobytes(): number {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS
  return Number(/^VmHWM:\s+(\d+)/m.exec(readFileSync('/proc/self/status', 'utf8'))?.[1])
}

process.on('exit', () => console.error('\npeak kB', peakKilobytes()))
