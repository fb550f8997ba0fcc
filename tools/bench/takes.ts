// node dist/tools/bench/takes.js [VOICE]: the Takes screen in Chromium, on five minutes of a recording or the demo.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { type Page, chromium } from 'playwright-core'
import { median, quantile } from '../../src/dsp/math.js'
import { resample } from '../../src/dsp/resample.js'
import { encodeWav } from '../../src/formats/audio/wav-encoding.js'
import { LONGEST_MINUTES } from '../../src/formats/project-model.js'
import { readMono } from '../../src/node/audio-files/read.js'
import { demoVoice } from '../../src/voice/demo/phrase.js'
import { COMMAND_PATH } from '../command-path.js'
import { scatsynthCommand, timeCommand } from './commands.js'

const RATE_HZ = 48000
const MINUTES = 5
const RUNS = 3
const SCROLLED_FRAMES = 300
/** Far enough from the opening zoom to show the whole take. */
const ZOOM_STEPS = 9

/** What the benchmark adds to the page. */
interface Probes {
  frameGapsMs: number[]
  missedFrames?: number
}
declare const window: Window & typeof globalThis & Probes

/** Runs in the page, before the app. */
function addProbes(): void {
  let lastMs = performance.now()
  const onFrame = (): void => {
    window.frameGapsMs.push(-lastMs + (lastMs = performance.now()))
    requestAnimationFrame(onFrame)
  }
  window.frameGapsMs = []
  requestAnimationFrame(onFrame)
  // When it is stopped, the output says how many of its samples came too late.
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(context: BaseAudioContext, name: string, options?: AudioWorkletNodeOptions) {
      super(context, name, options)
      if (name === 'tape-output')
        this.port.addEventListener('message', ({ data }) => (window.missedFrames = Number(data)))
    }
  }
}

const folder = mkdtempSync(join(tmpdir(), 'scatsynth-bench-'))
const { samples } = process.argv[2] ? resample(await readMono(process.argv[2]), RATE_HZ) : demoVoice(RATE_HZ)

function takeOf(minutes: number): string {
  const path = join(folder, `${minutes}.wav`)
  const take = Float32Array.from({ length: 60 * minutes * RATE_HZ }, (_, n) => samples[n % samples.length])
  writeFileSync(path, encodeWav([take], RATE_HZ, 'int16'))
  return path
}

const press = (page: Page, name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click()
const report = (name: string, figures: string): void => console.log(name.padEnd(36) + figures)

async function timed(page: Page, action: () => Promise<unknown>): Promise<{ seconds: number; gapsMs: number[] }> {
  await page.evaluate(() => void (window.frameGapsMs = []))
  const startMs = performance.now()
  await action()
  return { seconds: (performance.now() - startMs) / 1000, gapsMs: await page.evaluate(() => window.frameGapsMs) }
}

async function addTake(page: Page, path: string, trackIndex: number): Promise<void> {
  await page.getByLabel('Add file').setInputFiles(path)
  await page.waitForFunction((index) => document.querySelectorAll('.tracks li').length > index, trackIndex)
}

async function benchScrolling(page: Page, name: string): Promise<void> {
  const { gapsMs } = await timed(page, () =>
    page.getByRole('application').evaluate(async (roll, frames) => {
      for (let frame = 0; frame < frames; frame++) {
        roll.scrollLeft += frame < frames / 2 ? 4 : -4
        await new Promise(requestAnimationFrame)
      }
    }, SCROLLED_FRAMES),
  )
  report(
    name,
    `${median(gapsMs).toFixed(1)} ms a frame, and ${quantile(gapsMs, 0.99).toFixed(1)} at the 99th percentile`,
  )
}

async function bench(open: () => Promise<Page>): Promise<void> {
  const take = takeOf(MINUTES)
  const command = timeCommand(scatsynthCommand('midi', take, '-o', join(folder, 'take.mid')), RUNS)!
  const runs = []
  let page = await open()
  for (let run = 0; run < RUNS; run++) {
    if (run > 0) page = await page.close().then(open)
    runs.push(await timed(page, () => addTake(page, take, 0)))
  }
  const seconds = median(runs.map((run) => run.seconds))
  report(
    'From the file to its notes',
    `${seconds.toFixed(2)} s, ${(seconds / command.seconds).toFixed(2)} of the midi command's`,
  )
  report('Longest frame meanwhile', `${Math.max(...runs.flatMap(({ gapsMs }) => gapsMs)).toFixed(0)} ms`)
  await benchScrolling(page, 'Scrolling')
  for (let step = 0; step < ZOOM_STEPS; step++) await press(page, 'Zoom out')
  await benchScrolling(page, 'Scrolling with all in view')

  await press(page, 'Play')
  await page
    .getByRole('timer')
    .filter({ hasText: /0:0[1-9]/ })
    .waitFor()
  await addTake(page, take, 1)
  const engraving = await timed(page, () => press(page, 'Notation').then(() => page.getByText(/^Sheet 1/).waitFor()))
  await press(page, 'Stop')
  await page.waitForFunction(() => window.missedFrames !== undefined)
  report('Notation of two such tracks', `${engraving.seconds.toFixed(2)} s`)
  report('Sound lost to analysis and notation', `${await page.evaluate(() => window.missedFrames)} samples`)

  await press(page, 'Export')
  const mix = await timed(page, () => Promise.all([page.waitForEvent('download'), page.getByText('Mix').click()]))
  report('Their mix as WAV', `${mix.seconds.toFixed(2)} s`)
  const tooLong = takeOf(LONGEST_MINUTES + 1)
  const refusal = await timed(page, async () => {
    await page.getByLabel('Add file').setInputFiles(tooLong)
    await page.waitForFunction(() => document.body.textContent.includes('is longer than'))
  })
  report('Refusing a file that is too long', `${refusal.seconds.toFixed(2)} s`)
}

const server = spawn(process.execPath, [COMMAND_PATH, 'web', '--port', '0'], {
  env: { ...process.env, SCATSYNTH_HOME: folder },
})
try {
  const printed = String(await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]))
  const url = /http:\/\/\S+\//.exec(printed)?.[0]
  if (!url) throw new Error(`The app was not served: ${printed}`)
  const browser = await chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: ['--mute-audio', '--disable-background-networking', '--disable-component-update', '--disable-quic'],
  })
  console.log(`${cpus()[0]?.model}, Chromium ${browser.version()}, ${MINUTES} minutes at 48 kHz`)
  await bench(async () => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } })
    page.setDefaultTimeout(0)
    await page.addInitScript(addProbes)
    await page.goto(`${url}#takes`)
    await page.locator('.takes:not([inert])').waitFor()
    return page
  }).finally(() => browser.close())
} finally {
  server.kill('SIGINT')
  rmSync(folder, { recursive: true, force: true })
}
