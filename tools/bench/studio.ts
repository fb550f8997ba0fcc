// The studio's commands on two stereo recordings, alone or beside another build of scatsynth.
import { join } from 'node:path'
import type { Sound } from '../../src/dsp/sound.js'
import { WavWriter } from '../../src/node/audio-files/wav-writer.js'
import { COMMAND_PATH } from '../command-path.js'
import { commandOf, timeCommand } from './commands.js'
import { printRow } from './table.js'

const SECONDS = 600
/** The right channel is the left one this much later, as from a spaced pair of microphones. */
const SPACING_SAMPLES = 11
/** The second recording is the same voice from this far into it, so that the two never sing the same note together. */
const OFFSET_SHARE = 0.4

async function writeStereo(path: string, { samples, sampleRateHz }: Sound, first: number): Promise<void> {
  const channels = [SPACING_SAMPLES, 0].map((lead) =>
    Float32Array.from({ length: SECONDS * sampleRateHz }, (_, n) => samples[(first + lead + n) % samples.length]))
  const writer = await WavWriter.create(path, { sampleRateHz, channelCount: 2, format: 'int16' })
  await writer.write(channels)
  await writer.commit()
}

/** @param otherScript The command's file in the other build. */
export async function benchStudio(voice: Sound, folder: string, otherScript?: string): Promise<void> {
  console.log(`\nThe studio on ${SECONDS / 60} minutes of stereo`)
  printRow('', 'x real time', 'peak MB', ...(otherScript ? ['other build', 'its peak MB', 'speed over it'] : []))
  const [first, second, output] = ['first', 'second', 'studio'].map((name) => join(folder, `${name}.wav`))
  await writeStereo(first, voice, 0)
  await writeStereo(second, voice, Math.round(OFFSET_SHARE * voice.samples.length))
  const cases = {
    'morph': ['morph', first, second],
    'morph --method flow': ['morph', first, second, '--method', 'flow'],
    'blend': ['blend', first, '--lead', second],
    'vowel': ['vowel', first, '--to', second],
  }
  for (const [name, args] of Object.entries(cases)) {
    const scripts = otherScript ? [COMMAND_PATH, otherScript] : [COMMAND_PATH]
    const timings = scripts.map((script) => timeCommand(commandOf(script, [...args, '-o', output]), 1)!)
    const cells = timings.flatMap(({ seconds, peakMegabytes }) => [SECONDS / seconds, peakMegabytes])
    const ratio = otherScript ? [(timings[1].seconds / timings[0].seconds).toFixed(2)] : []
    printRow(name, ...cells.map((cell) => cell.toFixed(0)), ...ratio)
  }
}
