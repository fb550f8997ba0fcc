// npm run bench [-- [--only PART] [--hour] [--beside COMMAND.js] VOICE]: speed and memory, on a recording or else the
// demo's voice.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { resample } from '../../src/dsp/resample.js'
import type { Sound } from '../../src/dsp/sound.js'
import { loadLineup } from '../../src/engine/lineup.js'
import { DEFAULT_SETTINGS, type Settings } from '../../src/engine/settings.js'
import { engineSetup } from '../../src/engine/setup.js'
import { readMono } from '../../src/node/audio-files/read.js'
import { WavWriter } from '../../src/node/audio-files/wav-writer.js'
import { loadInstrument } from '../../src/node/database/load.js'
import { tuneCompiler } from '../../src/node/live/audio/compiler.js'
import { MORPH_METHODS } from '../../src/envelope/interpolator.js'
import type { Patch } from '../../src/stage/patch-sender.js'
import { demoVoice } from '../../src/voice/demo/phrase.js'
import { JackServer } from '../soak/jack-server.js'
import { watchStolenTime } from '../stolen-time.js'
import { timeBand } from './band.js'
import { type BlockShares, TIMED_BLOCKS, sharesOf, timeBlocksBackToBack, timeBlocksInPlay } from './blocks.js'
import { scatsynthCommand, timeCommand } from './commands.js'
import { kitOrders } from './kit.js'
import { benchNotes } from './notes.js'
import { timeStart } from './start.js'
import { benchStudio } from './studio.js'
import { printRow } from './table.js'

const RATE_HZ = 48000
const MINUTE = 60
const PARTS = ['start', 'blocks', 'commands', 'notes', 'studio']
const BLOCK_CASES: [string, Partial<Settings>][] = [
  ['trumpet', {}],
  ['bass', { instrument: 'bass' }],
  ...MORPH_METHODS.map((morphMethod): [string, Partial<Settings>] =>
    [`${morphMethod} morph`, { morph: 0.5, morphMethod }]),
  ['four voices', { inflection: 0, key: 'C', harmony: 'close', section: 'trumpet,tenor-sax,trombone' }],
]

const { values, positionals } = parseArgs({
  options: { hour: { type: 'boolean' }, only: { type: 'string', multiple: true }, beside: { type: 'string' } },
  allowPositionals: true,
})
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

async function benchBlocks(take: string): Promise<void> {
  console.log('\nA block of 128 samples at 48 kHz with MIDI on, from the first, as a share of its duration')
  printRow('', 'in play:', '', '', '', '', 'back to back:')
  printRow('', 'median', '99%', '99.9%', 'worst', 'stolen', 'median', '99.9%')
  tuneCompiler()
  const printBlocks = async (name: string, timeInPlay: () => Promise<BlockShares>, patch?: Patch): Promise<void> => {
    const stolenShare = watchStolenTime()
    const live = await timeInPlay()
    const inPlay = [live.median, live.hundredth, live.thousandth, live.worst, stolenShare()]
    const warm = patch && timeBlocksBackToBack(voice, patch)
    const shares = warm ? [...inPlay, warm.median, warm.thousandth] : inPlay
    printRow(name, ...shares.map((share) => `${(100 * share).toFixed(1)}%`))
  }
  for (const [name, changes] of BLOCK_CASES) {
    const settings = { ...DEFAULT_SETTINGS, ...changes }
    const patch = { lineup: await loadLineup(settings, loadInstrument), setup: engineSetup(settings) }
    await printBlocks(name, () => timeBlocksInPlay(take, patch), patch)
  }
  const patch = { lineup: await loadLineup(DEFAULT_SETTINGS, loadInstrument), setup: engineSetup(DEFAULT_SETTINGS) }
  await printBlocks('trumpet, with a kit', async () => timeBlocksInPlay(take, patch, await kitOrders(RATE_HZ)))
  await printBlocks('three voices, four layers', async () => sharesOf(await timeBand(take, TIMED_BLOCKS), RATE_HZ))
  console.log("Stolen time is what a virtual machine's host kept from it. Much of it spoils the tail of a row.")
}

async function benchStart(take: string): Promise<void> {
  console.log('\nplay with morph, until it is ready')
  printRow('', 'median seconds', 'worst', 'MB')
  const time = async (name: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<void> => {
    const start = await timeStart(['--morph', '0.5', ...args], { ...env, SCATSYNTH_HOME: folder })
    printRow(name, start.medianSeconds.toFixed(2), start.worstSeconds.toFixed(2), start.megabytes.toFixed(0))
  }
  await time('from a file', ['--input', take, '--output', 'none'])
  if (spawnSync('jackd', ['--version']).error) return printRow('on JACK', 'no jackd')
  const jack = new JackServer('real')
  await jack.start()
  try {
    await time('on JACK', [], jack.env)
    await time('on JACK, with the page', ['--ui'], jack.env)
  } finally {
    await jack.stop()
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
  const minute = await takeOf(voice, MINUTE)
  const runs = (part: string): boolean => (values.only ?? PARTS).includes(part)
  if (runs('start')) await benchStart(minute)
  if (runs('blocks')) await benchBlocks(minute)
  if (runs('commands')) benchCommands(await takeOf(voice, 6 * MINUTE), 6 * MINUTE)
  if (runs('notes')) benchNotes(folder)
  if (runs('studio')) await benchStudio(voice, folder, values.beside)
  if (values.hour) benchCommands(await takeOf(voice, 60 * MINUTE), 60 * MINUTE, 1)
} finally {
  rmSync(folder, { recursive: true, force: true })
}
