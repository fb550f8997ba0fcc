// Runs the installed package on Windows' Node under Wine, whose WASAPI plays to a private PulseAudio. It needs Debian's
// wine, wine64, gcc-mingw-w64-x86-64-win32, pulseaudio and pulseaudio-utils, and takes a few minutes.
//   node test/rigs/wine/main.js [--keep FOLDER] [NODE_VERSION...]
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import t from 'tap'
import { readMono } from '#src/node/audio-files/read.js'
import { scatsynth, scratchFolder } from '#test/cli.js'
import { centsFrom, differenceDb, rmsDb } from '#test/listen.js'
import { repeatedNote, saved, secondsInTune } from '#test/play.js'
import { SoundServer } from '#test/sound-server.js'
import { Windows } from './windows.js'

const TONE_HZ = 330
const PLAY_SECONDS = 8
/** The devices settle in this time. */
const SETTLING_SECONDS = 2
const QUIET_SUCCESS = { status: 0, stderr: /^$/ }

const { values, positionals } = parseArgs({ options: { keep: { type: 'string' } }, allowPositionals: true })
t.setTimeout(0)

/** The half seconds in which a pure tone does not follow on from its last two samples. */
function breaksIn({ samples, sampleRateHz }) {
  const [twiceCosine, halves] = [2 * Math.cos((2 * Math.PI * TONE_HZ) / sampleRateHz), new Set()]
  for (let n = SETTLING_SECONDS * sampleRateHz; n < samples.length - sampleRateHz; n++) {
    const miss = samples[n] - twiceCosine * samples[n - 1] + samples[n - 2]
    if (Math.abs(miss) > 0.005) halves.add(Math.floor((2 * n) / sampleRateHz))
  }
  return halves.size
}

async function tryFiles(t, run, cwd) {
  const [voice, sound] = ['scatsynth-demo/voice.wav', (name) => readMono(join(cwd, name))]
  t.match(await run('demo'), { status: 0 }, 'demo')
  t.match(await run('render', voice, '-o', 'windows.wav'), QUIET_SUCCESS, 'render')
  t.match(await run('midi', voice, '-o', 'windows.mid'), QUIET_SUCCESS, 'midi')
  scatsynth(['render', voice, '-o', 'linux.wav'], { cwd })
  scatsynth(['midi', voice, '-o', 'linux.mid'], { cwd })
  t.ok(differenceDb((await sound('linux.wav')).samples, (await sound('windows.wav')).samples) < -60, "Linux's sound")
  t.same(readFileSync(join(cwd, 'windows.mid')), readFileSync(join(cwd, 'linux.mid')), "Linux's notes")

  t.match(await run('db', 'build', 'scatsynth-demo/trumpet.wav', '-o', 'own.db'), { status: 0 }, 'db build')
  const note = `Z:${await saved(repeatedNote(TONE_HZ, 4))}`
  t.match(await run('render', note, '-i', 'own.db', '-o', 'own.wav'), { status: 0 })
  t.ok(secondsInTune(await sound('own.wav'), TONE_HZ) > 2, 'the new database plays')
  const timed = await run('play', '--input', note, '--loop', '--output', 'none', '--seconds', 4)
  t.match(timed, { status: 0, stderr: /Played 0:0[34]/ }, 'with no device, play keeps time')
}

async function tryDevices(t, run, cwd, server) {
  t.match(await run('devices'), { ...QUIET_SUCCESS, stdout: /inputs \(WASAPI\)[^]*Stage[^]*outputs[^]*Phones/ })
  t.match(await run('play', '--output', 'none', '--midi-in', 'pedal'), { status: 1, stderr: /^scatsynth: .*\n$/ })

  const tone = new Float32Array(120 * 44100).map((_, n) => 0.3 * Math.sin((2 * Math.PI * TONE_HZ * n) / 44100))
  const path = await saved({ samples: tone, sampleRateHz: 44100 })
  const singer = server.launch('paplay', ['--device=stage', '--latency-msec=500', path])
  const format = ['--format=float32le', '--rate=48000', '--channels=1', '--latency-msec=500']
  const listener = server.launch('parec', ['--device=phones.monitor', ...format], 'pipe')
  const heard = listener.stdout.toArray()
  const devices = ['--input', 'Stage', '--output', 'Phones']
  const play = await run('play', ...devices, '--seconds', PLAY_SECONDS, '--record', 'takes')
  for (const child of [singer, listener]) child.kill()
  t.match(play, { status: 0, stderr: /WASAPI, 48000 Hz[^]*Played 0:0[5-8]/ }, 'play')

  const voice = await readMono(join(cwd, 'takes/take-001/voice.wav'))
  const [breaks, counted] = [breaksIn(voice), Number(/(\d+) dropouts?,/.exec(play.stderr)?.[1])]
  t.ok(rmsDb(voice, 3, 6) > -20 && Math.abs(centsFrom(voice, 4, TONE_HZ)) < 2, 'a 44.1 kHz microphone keeps its pitch')
  t.ok(breaks === 0 || counted > 0, `the voice has ${breaks} breaks, and play counts ${counted} dropouts`)
  const bytes = Buffer.concat(await heard)
  const phones = { samples: new Float32Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 2), sampleRateHz: 48000 }
  t.ok(secondsInTune(phones, TONE_HZ) > 2, 'the instrument is heard')

  const loopback = await run('calibrate', '--loopback', '--input', 'Phones', '--output', 'Phones')
  t.match(loopback, { status: 0 }, `${loopback.stdout.trim()}; play said "${/delay \d+ ms.*/.exec(play.stderr)}"`)
}

const server = new SoundServer('pulseaudio')
await server.start()
await server.addSink('phones', { description: 'Phones' })
await server.addSink('stage', { description: 'Stage', rateHz: 44100 })
const windows = new Windows(values.keep ? resolve(values.keep) : scratchFolder(), server.env)
// Node 24 does not start under Wine 8: V8 fails to reserve its memory.
for (const version of positionals.length > 0 ? positionals : ['20', '22']) {
  const cwd = scratchFolder()
  const run = windows.commandOn(version, cwd)
  await t.test(`files, on Node ${version}`, { timeout: 0 }, (t) => tryFiles(t, run, cwd))
  await t.test(`devices, on Node ${version}`, { timeout: 0 }, (t) => tryDevices(t, run, cwd, server))
}
windows.stop()
await server.stop()
