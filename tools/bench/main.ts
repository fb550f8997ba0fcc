// npm run bench [-- [--hour] VOICE]: speed and memory, on a recording or else the demo's voice.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { resample } from '../../src/dsp/resample.js'
import type { Sound } from '../../src/dsp/sound.js'
import { readMono } from '../../src/io/audio/read.js'
import { WavWriter } from '../../src/io/audio/wav-writer.js'
import { packagePath } from '../../src/io/package-path.js'
import { MORPH_METHODS } from '../../src/morph/interpolator.js'
import { demoVoice } from '../../src/voice/demo/phrase.js'
import type { BlockFigures } from './blocks.js'
import { scatsynthCommand, timeCommand } from './commands.js'

const RATE_HZ = 48000
const MINUTE = 60

const { values, positionals } = parseArgs({ options: { hour: { type: 'boolean' } }, allowPositionals: true })
const voice = positionals.length > 0 ? resample(await readMono(positionals[0]), RATE_HZ) : demoVoice(RATE_HZ)
const folder = mkdtempSync(join(tmpdir(), 'scatsynth-bench-'))

/** The voice, repeated or cut to this length. */
async function takeOf({ samples }: Sound, seconds: number): Promise<string> {
  const path = join(folder, `${seconds}.wav`)
  const writer = await WavWriter.create(path, { sampleRateHz: RATE_HZ, channelCount: 1, format: 'int16' })
  for (let left = seconds * RATE_HZ; left > 0; left -= samples.length) await writer.write([samples.subarray(0, left)])
  await writer.commit()
  return path
}

function printRow(name: string, ...cells: string[]): void {
  console.log(name.padEnd(26) + cells.map((cell) => cell.padStart(14)).join(''))
}

function benchBlocks(take: string): void {
  console.log('\nA block of 128 samples at 48 kHz with MIDI on, from the first note, as a share of its duration')
  printRow('', 'median', '99.9%', 'worst', 'bytes a block')
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`
  for (const instrument of ['trumpet', 'bass']) {
    for (const morphMethod of [undefined, ...MORPH_METHODS]) {
      const settings = JSON.stringify({ instrument, ...(morphMethod && { morph: 0.5, morphMethod }) })
      const printed = execFileSync(process.execPath, [packagePath('dist/tools/bench/block-case.js'), take, settings])
      const { median, thousandth, worst, bytesPerBlock } = JSON.parse(printed.toString()) as BlockFigures
      const name = morphMethod ? `${instrument}, ${morphMethod} morph` : instrument
      printRow(name, percent(median), percent(thousandth), percent(worst), bytesPerBlock.toFixed(0))
    }
  }
}

function benchCommands(take: string, seconds: number, runs?: number): void {
  console.log(`\nWhole processes on ${seconds / MINUTE} minutes at 48 kHz`)
  printRow('', 'seconds', 'x real time', 'peak MB', "over aubio's")
  const pitch = timeCommand(['aubiopitch', '-i', take, '-p', 'yinfast', '-B', '1024', '-H', '128'], runs)
  const notes = timeCommand(['aubionotes', '-i', take], runs)
  const cases = [['analyze', pitch], ['midi', notes], ['render -i trumpet', notes], ['render -i bass', notes]] as const
  for (const [name, peer] of cases) {
    const words = name.split(' ')
    const ours = timeCommand(scatsynthCommand(...words, take, '-o', join(folder, `${words[0]}-output`)), runs)!
    const ratio = peer ? (ours.seconds / peer.seconds).toFixed(2) : 'no aubio'
    printRow(name, ours.seconds.toFixed(2), (seconds / ours.seconds).toFixed(0), ours.peakMegabytes.toFixed(0), ratio)
  }
}

try {
  console.log(`${cpus()[0]?.model}, Node ${process.version}`)
  benchBlocks(await takeOf(voice, MINUTE))
  benchCommands(await takeOf(voice, 6 * MINUTE), 6 * MINUTE)
  if (values.hour) benchCommands(await takeOf(voice, 60 * MINUTE), 60 * MINUTE, 1)
} finally {
  rmSync(folder, { recursive: true, force: true })
}
