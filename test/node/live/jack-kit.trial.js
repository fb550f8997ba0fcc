import { join } from 'node:path'
import t from 'tap'
import { readAudio } from '#src/node/audio-files/read.js'
import { beatbox, repeated } from '#test/beatbox.js'
import { needs, scratchFolder } from '#test/cli.js'
import { fakeMidi } from '#test/fake-midi.js'
import { onsetsOf } from '#test/onsets.js'
import { start } from '#test/play.js'
import { JackServer } from '#tools/soak/jack-server.js'
import { portLike, singInto } from '#tools/soak/jack-voice.js'

const WITH_JACK = needs('jackd', 'jack_rec', 'aplay')

t.test('a kit is learnt from a microphone by prompts, and then played', WITH_JACK, async (t) => {
  const [jack, midi, folder] = [new JackServer('patient'), fakeMidi([]), scratchFolder()]
  const [kit, path] = [join(folder, 'kit.json'), join(folder, 'heard.wav')]
  await jack.start()
  t.teardown(() => jack.stop())
  const env = { ...jack.env, ...midi.env }
  const learn = start(t, ['kit', 'learn', '--sounds', 'kick,snare', '-o', kit], { env })
  await learn.says(/Make your kick/)
  // The rest at the start is for the port to be connected in.
  const lesson = beatbox([...repeated('kick', 10, 5), ...repeated('snare', 10, 12)], { seconds: 25 })
  const hush = await singInto(jack, await portLike(jack, /:in_0$/), lesson.samples)
  await learn.says(/kick +key 36 +10 examples\nsnare +key 38 +10 examples/)
  hush()
  await learn.ended

  const play = start(t, ['play', '--kit', kit, '--midi-out'], { env })
  await play.says(/Beatboxing plays drums/)
  t.teardown(await singInto(jack, await portLike(jack, /:in_0$/), beatbox(repeated('snare', 40)).samples))
  const ports = await Promise.all([/:out_000$/, /:out_0$/].map((pattern) => portLike(jack, pattern)))
  await jack.run('jack_rec', '-f', path, '-d', '4', '-B', '4194304', ...ports)
  const { channels, sampleRateHz } = await readAudio(path)
  const [made, heard] = channels.map((samples) => onsetsOf({ samples, sampleRateHz }).filter((at) => at > 0.2))
  const delaysMs = made.slice(0, -1).map((at) => 1000 * (heard.find((other) => other > at) - at))
  t.ok(delaysMs.length >= 5 && delaysMs.every((ms) => ms < 150), delaysMs.map(Math.round).join(' '))
  const struck = midi.sent().filter(({ bytes }) => bytes[0] >> 4 === 9)
  t.ok(struck.length >= 5 && struck.every(({ bytes }) => bytes[0] === 0x99 && bytes[1] === 38))
})
