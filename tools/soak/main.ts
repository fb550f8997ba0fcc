// Plays for a long time on JACK's dummy driver, with a section over four loop layers, the performer's page open in
// Chromium and a setting changed every second. It fails if we make a block late, lose the audio or grow in memory.
// It is for Linux, and needs jackd, aplay with ALSA's JACK plug-in, and chromium.
// Usage: node dist/tools/soak/main.js [SECONDS]
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { type Page, chromium } from 'playwright-core'
import { median } from '../../src/dsp/math.js'
import { Random } from '../../src/dsp/random.js'
import { demoVoice } from '../../src/voice/demo/phrase.js'
import { COMMAND_PATH } from '../command-path.js'
import { memoryMbOf } from '../process-memory.js'
import { watchStolenTime } from '../stolen-time.js'
import { LAID_SECONDS, LAYER_COUNT, change, layerCountOn } from './changes.js'
import { JackServer } from './jack-server.js'
import { portLike, singInto } from './jack-voice.js'
import { type Span, unstalledMs, watchStalls } from './stalls.js'

const USUAL_SECONDS = 600
/** Memory is compared between these parts of the run. By the second, every instrument has been loaded. */
const PARTS = 4
/** More than the garbage collectors' own swing. */
const FLAT_MB = 15
/** A block is late when it ends more than two periods after the one before it began. */
const LATE_MS = (2 * 128) / 48
const LISTED_COUNT = 10

async function changeEverySecond(page: Page, seconds: number, pid: number): Promise<number[]> {
  const [random, memoryMb, startMs] = [new Random(), [] as number[], performance.now()]
  for (let second = 0; second < seconds; second++) {
    await change(page, second, random)
    if (second === LAID_SECONDS - 1 && (await layerCountOn(page)) < LAYER_COUNT) throw new Error('A layer was not laid')
    memoryMb.push(memoryMbOf(pid, 'Anonymous'))
    await sleep(Math.max(0, startMs + 1000 * (second + 1) - performance.now()))
  }
  return memoryMb
}

/** Says how many blocks were late since `startMs`, and returns how many of those no stall of the machine explains. */
function reportLateness(log: string, startMs: number, stalls: Span[] | undefined): number {
  const late = [...log.matchAll(/^Late from (\S+) to (\S+), with (\S+)/gm)]
    .map(([, from, to, workMs]) => ({ fromMs: Number(from), toMs: Number(to), workMs }))
    .filter(({ fromMs }) => fromMs > startMs)
  const ours = late.filter((span) => unstalledMs(span, stalls ?? []) > LATE_MS)
  const cause = stalls ? `the machine's stalls explain ${late.length - ours.length}` : 'chrt may not watch for stalls'
  console.log(`${late.length} blocks were late: ${cause}, and ${ours.length} count as ours.`)
  for (const span of ours.slice(0, LISTED_COUNT)) {
    const overMs = (unstalledMs(span, stalls ?? []) - LATE_MS).toFixed(2)
    const seconds = ((span.fromMs - startMs) / 1000).toFixed(3)
    console.log(`  at ${seconds} s, by ${overMs} ms, with ${span.workMs} ms of work`)
  }
  return ours.length
}

function report(log: string, memoryMb: number[]): boolean {
  const part = (index: number): number =>
    median(memoryMb.slice((index * memoryMb.length) / PARTS, ((index + 1) * memoryMb.length) / PARTS))
  const parts = Array.from({ length: PARTS }, (_, index) => part(index))
  const losses = log.match(/^Lost the audio/gm)?.length ?? 0
  console.log(/^Played .*/m.exec(log)?.[0] ?? log)
  console.log(`The audio was lost ${losses} times.`)
  const quarters = parts.map((mb) => mb.toFixed(0)).join(', ')
  console.log(`Memory of both processes, by quarters: ${quarters} MB; at most ${Math.max(...memoryMb).toFixed(0)} MB.`)
  const isSettled = memoryMb.length >= PARTS * LAID_SECONDS
  if (!isSettled) console.log(`Memory is not judged in under ${PARTS * LAID_SECONDS} s: instruments are still loading.`)
  return /^Played /m.test(log) && losses === 0 && (!isSettled || parts[PARTS - 1] - parts[1] < FLAT_MB)
}

const seconds = Number(process.argv[2] ?? USUAL_SECONDS)
if (!(seconds >= LAID_SECONDS)) throw new Error(`Give ${LAID_SECONDS} seconds or more, in which to lay the loops`)
const home = mkdtempSync(join(tmpdir(), 'scatsynth-soak-'))
const jack = new JackServer('real')
const browser = await chromium.launch({
  executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
})
const page = await browser.newPage()
await jack.start()
const play = spawn(process.execPath, [COMMAND_PATH, 'play', '--ui', '--bpm', '120', '--click'], {
  stdio: ['ignore', 'ignore', 'pipe'],
  env: { ...process.env, ...jack.env, SCATSYNTH_HOME: home, SCATSYNTH_LATE_MS: String(LATE_MS) },
})
const witnesses = watchStalls()
const closed = once(play, 'close')
let stopSinging: (() => void) | undefined
try {
  let log = ''
  const url = await new Promise<string>((resolve, reject) => {
    void closed.then(() => reject(new Error(log)))
    play.stderr.on('data', (text: Buffer) => {
      log += text.toString()
      const found = /(http:\S+)\n/.exec(log)
      if (found) resolve(found[1])
    })
  })
  stopSinging = await singInto(jack, await portLike(jack, /:in_0$/), demoVoice(48000).samples)
  await page.goto(url)
  const [stolenShare, startMs] = [watchStolenTime(), Date.now()]
  const memoryMb = await changeEverySecond(page, seconds, play.pid ?? 0)
  const ourLateCount = reportLateness(log, startMs, witnesses?.stalls)
  play.kill('SIGINT')
  await closed
  process.exitCode = report(log, memoryMb) && ourLateCount === 0 ? 0 : 1
  console.log(`A virtual machine's host kept ${(100 * stolenShare()).toFixed(1)}% of the cores' time.`)
} finally {
  play.kill()
  witnesses?.stop()
  stopSinging?.()
  await browser.close()
  await jack.stop()
  rmSync(home, { recursive: true, force: true })
}
