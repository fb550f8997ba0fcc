import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { needs, scatsynth, scratchFolder } from '#test/cli.js'
import { repeatedNote, saved, secondsInTune, start, until } from '#test/play.js'

const WITH_PULSE = needs('pulseaudio', 'pactl', 'paplay', 'parec')
const home = scratchFolder()
const socket = join(home, 'native')
const env = {
  HOME: home,
  XDG_RUNTIME_DIR: home,
  XDG_CONFIG_HOME: home,
  PULSE_SERVER: `unix:${socket}`,
  JACK_DEFAULT_SERVER: `absent-${process.pid}`,
}
writeFileSync(join(home, '.asoundrc'), 'pcm.!default { type pulse }\n')

function launch(t, program, args) {
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'ignore'] })
  t.teardown(() => child.kill())
  return child
}

const pactl = (...args) => spawnSync('pactl', args, { env: { ...process.env, ...env } }).status === 0
const nullSink = (name) => `module-null-sink sink_name=${name} rate=48000`

/** A private server, whose default device is neither of those that the tests name. */
async function serve(t) {
  const modules = [
    ...['unused', 'stage', 'phones'].map(nullSink),
    `module-native-protocol-unix socket=${socket} auth-anonymous=1`,
  ]
  const server = launch(t, 'pulseaudio', [
    '-n',
    '--exit-idle-time=-1',
    '--use-pid-file=no',
    ...modules.flatMap((module) => ['-L', module]),
  ])
  await until(() => pactl('info'))
  return server
}

/** Sings into "stage" until a second of the note has come out of "phones". */
async function answers(t) {
  const singer = launch(t, 'paplay', ['--device=stage', '--latency-msec=100', await saved(repeatedNote(330, 30))])
  const listener = launch(t, 'parec', [
    '--device=phones.monitor',
    '--latency-msec=100',
    '--format=float32le',
    '--rate=48000',
    '--channels=1',
  ])
  let bytes = Buffer.alloc(0)
  listener.stdout.on('data', (more) => (bytes = Buffer.concat([bytes, more])))
  await until(
    () =>
      secondsInTune(
        { samples: new Float32Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 2), sampleRateHz: 48000 },
        330,
      ) >= 1,
  )
  for (const child of [singer, listener]) child.kill()
}

t.test(
  'play uses the named source and sink, and goes on after the server has been restarted',
  WITH_PULSE,
  async (t) => {
    const server = await serve(t)
    t.match(scatsynth(['devices'], { env }).stdout, /stage\.monitor[^]*Audio outputs[^]*phones/)
    const play = start(t, ['play', '--input', 'stage', '--output', 'phones', '--latency', 80], { env })
    await play.says(/from "stage\.monitor" to "phones" \(ALSA, 48000 Hz, buffers of 85 ms\)/)
    await t.resolves(answers(t))

    server.kill()
    await once(server, 'exit')
    await play.says(/Lost the audio/)
    await serve(t)
    await play.says(/The audio is back/)
    await t.resolves(answers(t))
    t.equal(await play.stop(), 0)
    t.match(play.log, /device unknown/)
    t.notMatch(play.log, /ALSA lib/)
  },
)
