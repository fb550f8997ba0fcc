// Measures the delay from the voice to the ear through a private sound server, its dropouts, and the delay after a
// stall. A null sink has no converters and no buffers of its own: a sound card adds those. Flags after -- go to `play`.
//   node test/rigs/round-trip/main.js pipewire|pulseaudio play|app [--seconds N] [-- FLAG...]
import { spawnSync } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { createProcessor } from '#src/index.js'
import { SERVER_PROGRAMS, SoundServer } from '#test/sound-server.js'
import { delaysOf, summarise } from './delays.js'
import { Desk, RATE_HZ } from './desk.js'
import { PLAYERS } from './players.js'

const SETTLING_SECONDS = 3
/** Long enough to overflow any queue, and too short for `play` to give the device up. */
const STALL_MS = 300
/** The delay is read in the last second of these. */
const RECOVERY_SECONDS = 4

const { values, positionals: [kind, host, ...flags] } = parseArgs({
  options: { seconds: { type: 'string', default: '20' } },
  allowPositionals: true,
})
if (!(kind in SERVER_PROGRAMS && host in PLAYERS)) throw new Error('Give pipewire or pulseaudio, then play or app.')

/** A process and all that it has started. */
function familyOf(pid) {
  const children = spawnSync('pgrep', ['--parent', String(pid)], { encoding: 'utf8' }).stdout.match(/\d+/g) ?? []
  return [pid, ...children.map(Number).flatMap(familyOf)]
}

/** How long the bypassed engine itself holds the voice. */
async function engineDelayMs() {
  const samples = new Float32Array(RATE_HZ / 10).fill(0.5, 0, 1)
  const processor = await createProcessor(RATE_HZ, { bypass: true })
  processor.process(samples, samples)
  return (1000 * samples.indexOf(Math.max(...samples))) / RATE_HZ
}

/** Lets time pass, and gives the stretch of the recording that it took. */
async function pass(desk, seconds) {
  const from = desk.seconds
  await sleep(1000 * seconds)
  return [from, desk.seconds]
}

async function stall(desk, pids) {
  for (const pid of pids) process.kill(pid, 'SIGSTOP')
  await sleep(STALL_MS)
  for (const pid of pids) process.kill(pid, 'SIGCONT')
  const [, end] = await pass(desk, RECOVERY_SECONDS)
  return [end - 1, end]
}

const server = new SoundServer(kind)
await server.start()
const desk = await Desk.open(server)
const player = await PLAYERS[host](server, flags)
await pass(desk, SETTLING_SECONDS)
const steady = await pass(desk, Number(values.seconds))
const said = await player.says()
const stalls = { [host]: await stall(desk, familyOf(player.pid)), 'the server': await stall(desk, [server.pid]) }
await player.stop()
await server.stop()

const recording = desk.recording()
const engineMs = await engineDelayMs()
const tripOf = (ms) => `${(ms - engineMs).toFixed(1)}`
const { medianMs, leastMs, mostMs, dropouts } = summarise(delaysOf(recording, ...steady))
console.log(`${host} on ${kind}, ${values.seconds} s`)
console.log(`  round trip      ${tripOf(medianMs)} ms (${tripOf(leastMs)} to ${tripOf(mostMs)})`)
console.log(`  voice to ear    ${medianMs.toFixed(1)} ms, with the engine's ${engineMs.toFixed(1)}`)
console.log(`  dropouts        ${dropouts}`)
console.log(`  it says         ${said}`)
for (const [what, stretch] of Object.entries(stalls)) {
  const after = summarise(delaysOf(recording, ...stretch))
  console.log(`  round trip after ${what} has stalled for ${STALL_MS} ms: ${tripOf(after.medianMs)} ms`)
}
