import { readFile, stat } from 'node:fs/promises'
import { Option } from 'commander'
import { UserError } from '../errors.js'
import { type Chart, LONGEST_CHART, parseChart } from '../music/chart.js'
import { fileError } from '../node/files/file-error.js'
import { refuseNoPath } from './path-checks.js'

const MOST_BYTES_A_CHARACTER = 4

export function changesOption(): Option {
  return new Option('--changes <file>', 'follow a chart such as | Dm7 G7 | Cmaj7 | % |, at --bpm from --downbeat')
}

/** @param beatCount The meter's count. */
export async function readChart(path: string, beatCount?: number): Promise<Chart> {
  refuseNoPath('--changes', path)
  const { decodeText } = await import('../formats/json.js')
  let bytes: Uint8Array
  try {
    if ((await stat(path)).size > MOST_BYTES_A_CHARACTER * LONGEST_CHART) {
      throw new UserError(`${path} is too large to be a chart. Check the path.`)
    }
    bytes = await readFile(path)
  } catch (error) {
    throw fileError('read', `the chart ${path}`, error)
  }
  return parseChart(decodeText(bytes), `The chart ${path}`, beatCount)
}
