import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { readAudio } from '#src/node/audio-files/read.js'
import { sing } from '#src/voice/demo/singer.js'
import { needs, scratchFolder } from '#test/cli.js'
import { fakeMidi } from '#test/fake-midi.js'
import { centsFrom } from '#test/listen.js'
import { onsetsOf, worstMs } from '#test/onsets.js'
import { start, until } from '#test/play.js'
import { JackServer } from '#tools/soak/jack-server.js'
import { portLike, singInto } from '#tools/soak/jack-voice.js'

const WITH_JACK = needs('jackd', 'jack_rec', 'aplay')
const BAR_SECONDS = 2
const PEDALS = { loop: 80, startStop: 81 }
const [NOTE_OFF, NOTE_ON] = [0x80, 0x90]
/** Each has one note a bar, at its own place in the bar. The solo is sung over both layers. */
const FIRST = { bars: [1, 2, 3, 4], at: 0.2, key: 57, pitchHz: 220 }
const SECOND = { bars: [5, 6], at: 1.4, key: 64, pitchHz: 329.63 }
const SOLO = { bars: [8, 9], at: 0.8, key: 60, pitchHz: 261.63 }

const notes = [FIRST, SECOND, SOLO].flatMap(({ bars, at, pitchHz }) =>
  bars.map((bar) => ({ startSeconds: BAR_SECONDS * bar + at, endSeconds: BAR_SECONDS * bar + at + 0.2, pitchHz })),
)

t.test('two layers are laid by a pedal, and play in their places under a solo', WITH_JACK, async (t) => {
  const [jack, midi, home] = [new JackServer('patient'), fakeMidi(['Pedal 24:0']), scratchFolder()]
  await jack.start()
  t.teardown(() => jack.stop())
  writeFileSync(join(home, 'controllers.json'), JSON.stringify({ controllers: PEDALS }))
  const flags = ['-i', 'bass', '--bpm', 120, '--click-channels', 2, '--midi-in', 'pedal', '--midi-out']
  const play = start(t, ['play', ...flags], { env: { ...jack.env, ...midi.env, SCATSYNTH_HOME: home } })
  await play.says(/headphones/)
  const press = (pedal) => [127, 0].forEach((position) => midi.receive([0xb0, pedal, position]))
  // The first layer's pedal starts the clock again, so the next falls near a bar line whenever the singing began.
  press(PEDALS.startStop)
  const voice = sing(notes, { seconds: 40, noiseDb: -75 })
  t.teardown(await singInto(jack, await portLike(jack, /:in_0$/), voice.samples))
  const path = join(scratchFolder(), 'heard.wav')
  const ports = await Promise.all([/:out_000$/, /:out_0$/, /:out_1$/].map((pattern) => portLike(jack, pattern)))
  const recorded = jack.run('jack_rec', '-f', path, '-d', '21', '-B', '4194304', ...ports)

  // The notes that go out as MIDI tell how far the singer has come, however slow the computer is.
  const cues = [[FIRST, NOTE_OFF, 1], [FIRST, NOTE_ON, 3], [SECOND, NOTE_OFF, 1], [SECOND, NOTE_OFF, 2]]
  for (const [{ key }, status, count] of cues) {
    await until(() => midi.sent().filter(({ bytes }) => bytes[0] === status && bytes[1] === key).length >= count)
    press(PEDALS.loop)
  }
  await recorded
  t.equal(await play.stop(), 0)

  const { channels, sampleRateHz } = await readAudio(path)
  const [sung, heard, click] = channels.map((samples) => ({ samples, sampleRateHz }))
  const shift = onsetsOf(sung).at(-1) - onsetsOf(voice).at(-1)
  const placesOf = ({ at }, bars) => bars.map((bar) => shift + BAR_SECONDS * bar + at)
  const near = (places) => onsetsOf(heard).filter((seconds) => places.some((place) => Math.abs(seconds - place) < 0.1))
  // The first layer is two bars long, so the second, of one note, comes every other bar.
  for (const [name, layer, bars] of [['first', FIRST, [6, 7, 8, 9]], ['second', SECOND, [8]]]) {
    const places = placesOf(layer, bars)
    const errorMs = worstMs(near(places), places)
    t.ok(errorMs < 5, `the ${name} layer is within ${errorMs.toFixed(1)} ms`)
    t.ok(places.every((place) => Math.abs(centsFrom(heard, place + 0.1, layer.pitchHz / 2)) < 15))
  }
  t.equal(near(placesOf(SOLO, SOLO.bars)).length, 2, 'the solo')
  const clicks = onsetsOf(click).filter((seconds) => seconds > placesOf(FIRST, FIRST.bars)[0])
  t.ok(clicks.length > 30 && worstMs(clicks, clicks.map((_, beat) => clicks[0] + beat / 2)) < 0.1, 'the click, alone')
})
