import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { needs, scatsynth } from '#test/cli.js'
import { peakOf } from '#test/listen.js'
import { repeatedNote, saved, secondsInTune, start, until } from '#test/play.js'
import { SERVER_PROGRAMS, SoundServer } from '#test/sound-server.js'

const SYSTEMS = { pulseaudio: 'PulseAudio', pipewire: 'PipeWire' }
const QUAD = 'front-left,front-right,rear-left,rear-right'
/** Enough for a busy computer. */
const ROOMY = ['--latency', 120]

/** The default device is neither of those that the tests name. Resolves with the module of "stage". */
async function serve(server) {
  await server.start()
  await server.addSink('unused')
  await server.pactl('set-default-sink', 'unused')
  await server.addSink('phones', { channelMap: QUAD })
  return server.addSink('stage', { rateHz: 44100 })
}

/** Sings into "stage" until a second of the note has come out of a channel of "phones", and gives all four. */
async function answers(server, channel) {
  const singer = server.launch('paplay', ['--device=stage', '--latency-msec=100', await saved(repeatedNote(330, 90))])
  const format = ['--format=float32le', '--rate=48000', '--channels=4', `--channel-map=${QUAD}`]
  const listener = server.launch('parec', ['--device=phones.monitor', '--latency-msec=100', ...format], 'pipe')
  let bytes = Buffer.alloc(0)
  listener.stdout.on('data', (more) => (bytes = Buffer.concat([bytes, more])))
  const heard = (index) => {
    const samples = new Float32Array(bytes.length >> 4).map((_, n) => bytes.readFloatLE(16 * n + 4 * index))
    return { samples, sampleRateHz: 48000 }
  }
  await until(() => sleep(500).then(() => secondsInTune(heard(channel - 1), 330) >= 1))
  for (const child of [singer, listener]) child.kill()
  return [0, 1, 2, 3].map((index) => peakOf(heard(index).samples) > 0)
}

for (const [kind, system] of Object.entries(SYSTEMS)) {
  t.test(`on ${system}`, needs(...SERVER_PROGRAMS[kind]), async (t) => {
    const server = new SoundServer(kind)
    const { env } = server
    t.teardown(() => server.stop())
    const stageModule = await serve(server)
    t.match(scatsynth(['devices'], { env }).stdout, RegExp(`inputs \\(${system}[^]*stage.monitor[^]*outputs[^]*phones`))
    t.match(scatsynth(['play', '--output', 'phones', '--output-channels', 5], { env }), {
      status: 1,
      stderr: /^scatsynth: --output-channels 5: "phones" offers channels 1 to 4\.\n$/,
    })

    const play = start(t, ['play', '--input', 'stage', '--output', 'phones', '--output-channels', 3, ...ROOMY], { env })
    await play.says(RegExp(`from "stage.monitor" to "phones" \\(${system}, 48000 Hz, buffers of 1[23]\\d ms`))
    t.same(await answers(server, 3), [false, false, true, false], 'a 44.1 kHz microphone plays on the chosen channel')
    t.match(play.log, /delay 1\d\d ms \(engine \d+\)/, 'the delay includes the buffers')

    await server.pactl('unload-module', stageModule)
    await play.says(/Lost the audio/)
    await server.stop()
    await serve(server)
    await play.says(/The audio is back/)
    t.same(await answers(server, 3), [false, false, true, false], 'it outlasts the microphone and the server')
    t.equal(await play.stop(), 0)
    t.notMatch(play.log, /ALSA lib/)
  })
}

t.test("an output of ALSA's own goes with a sound server's microphone", needs('pulseaudio', 'pactl'), async (t) => {
  const server = new SoundServer('pulseaudio')
  t.teardown(() => server.stop())
  await serve(server)
  await server.pactl('set-default-sink', 'phones')
  const play = start(t, ['play', '--input', 'stage', '--output', 'pulse', ...ROOMY], server)
  await play.says(/from "stage\.monitor" to "pulse"/)
  t.match(await answers(server, 1), [true, true])
  t.equal(await play.stop(), 0)
})
