import { Option } from 'commander'
import type { Chart } from '../music/chart.js'
import { readText } from '../node/files/text-file.js'
import { refuseNoPath } from './path-checks.js'

const MOST_BYTES_A_CHARACTER = 4

/** A chart, for bars of so many beats. A MIDI file gives that count only once it is read. */
export type ChartInMeter = (beatCount?: number) => Chart

export function changesOption(): Option {
  return new Option('--changes <file>', 'follow a chart such as | Dm7 G7 | Cmaj7 | % |, at --bpm from --downbeat')
}

export async function readChart(path: string): Promise<ChartInMeter> {
  refuseNoPath('--changes', path)
  const { LONGEST_CHART, parseChart } = await import('../music/chart.js')
  const text = await readText(path, 'chart', MOST_BYTES_A_CHARACTER * LONGEST_CHART)
  return (beatCount) => parseChart(text, `The chart ${path}`, beatCount)
}
