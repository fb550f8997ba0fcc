import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { readAudio } from '#src/node/audio-files/read.js'
import { sing } from '#src/voice/demo/singer.js'
import { needs, scatsynth, scratchFolder } from '#test/cli.js'
import { fakeMidi } from '#test/fake-midi.js'
import { peakOf } from '#test/listen.js'
import { heldKeys, repeatedNote, secondsInTune, start, until } from '#test/play.js'
import { JackServer } from '#tools/soak/jack-server.js'
import { connect, portLike, singInto } from '#tools/soak/jack-voice.js'

const WITH_JACK = needs('jackd', 'jack_rec', 'aplay')

async function serve(t) {
  const jack = new JackServer('patient')
  await jack.start()
  t.teardown(() => jack.stop())
  return jack
}

/** Three seconds of both output ports. */
async function hear(jack) {
  const path = join(scratchFolder(), 'heard.wav')
  await jack.run(
    'jack_rec',
    '-f',
    path,
    '-d',
    '3',
    '-B',
    '1048576',
    await portLike(jack, /:out_0$/),
    await portLike(jack, /:out_1$/),
  )
  const { channels, sampleRateHz } = await readAudio(path)
  return channels.map((samples) => ({ samples, sampleRateHz }))
}

t.test(
  'a voice on the second input is played in tune on the chosen output, and Ctrl-C leaves the server',
  WITH_JACK,
  async (t) => {
    const jack = await serve(t)
    const play = start(t, ['play', '--octave', 1, '--output-channels', 2], { env: jack.env })
    await play.says(/headphones/)
    t.teardown(await singInto(jack, await portLike(jack, /:in_1$/), repeatedNote(220, 1).samples))
    const [left, right] = await hear(jack)
    t.ok(secondsInTune(right, 440) > 1.5, `${secondsInTune(right, 440)} s in tune`)
    t.equal(peakOf(left.samples), 0)
    t.equal(await play.stop('SIGINT'), 0)
    t.match(play.log, /JACK, 48000 Hz[^]*delay >?\d+ ms[^]*Played/)
    t.notMatch(await jack.run('jack_lsp'), /cpal_client/)
  },
)

t.test(
  'when the server is killed in mid-note the note ends, and play goes on when it is back',
  WITH_JACK,
  async (t) => {
    const [jack, midi, takes] = [await serve(t), fakeMidi([]), scratchFolder()]
    const play = start(t, ['play', '--midi-out', '--record', takes], { env: { ...jack.env, ...midi.env } })
    await play.says(/headphones/)
    const longNote = sing([{ startSeconds: 0.5, endSeconds: 8, pitchHz: 220 }], { noiseDb: -75 })
    t.teardown(await singInto(jack, await portLike(jack, /:in_0$/), longNote.samples))
    await until(() => heldKeys(midi.sent()).includes(57))
    await jack.crash()
    await play.says(/Lost the audio/)
    await until(() => heldKeys(midi.sent()).length === 0)

    await jack.start()
    await play.says(/The audio is back/)
    t.teardown(await singInto(jack, await portLike(jack, /:in_0$/), repeatedNote(262, 1).samples))
    t.ok(secondsInTune((await hear(jack))[0], 262) > 1.5)
    await until(() => heldKeys(midi.sent()).includes(60))
    t.equal(await play.stop('SIGTERM'), 0)
    t.same(heldKeys(midi.sent()), [])
    t.same(readdirSync(takes), ['take-001', 'take-002'], 'the recording goes on in a new take')
  },
)

t.test('calibrate --loopback measures a patch cable as whole periods', WITH_JACK, async (t) => {
  const jack = await serve(t)
  const calibrate = start(t, ['calibrate', '--loopback', '--input-channel', 3], { env: jack.env })
  await connect(jack, /:out_0$/, await portLike(jack, /:in_2$/))
  t.equal(await calibrate.ended, 0)
  t.match(calibrate.log, /Round trip: (2\.7|5\.3|8\.0) ms/)
})

t.test('devices lists the server, and a wrong name or channel is one line', WITH_JACK, async (t) => {
  const { env } = await serve(t)
  t.match(scatsynth(['devices'], { env }), { status: 0, stderr: /^$/, stdout: /Audio inputs \(JACK\).*\n {2}JACK/ })
  t.match(scatsynth(['play', '--input', 'Scarlett'], { env }), {
    status: 1,
    stderr: /^scatsynth: --input "Scarlett" .*Give one of "JACK".*\n$/,
  })
  t.match(scatsynth(['play', '--output', 'Scarlett'], { env }), {
    status: 1,
    stderr: /^scatsynth: --output "Scarlett" .*\n$/,
  })
  t.match(scatsynth(['play', '--output-channels', '3,4'], { env }), {
    status: 1,
    stderr: /^scatsynth: --output-channels 3: .*1 to 2\.\n$/,
  })
})
