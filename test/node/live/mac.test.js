// The audio process's way for macOS, with PulseAudio standing in for Core Audio.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { readMono } from '#src/node/audio-files/read.js'
import { needs, scatsynth, scratchFolder } from '#test/cli.js'
import { repeatedNote, saved, secondsInTune } from '#test/play.js'
import { SERVER_PROGRAMS, SoundServer } from '#test/sound-server.js'

const WITH_PULSE = needs(...SERVER_PROGRAMS.pulseaudio)

t.test('the microphone keeps its rate, and a faulty device leaves the defaults', WITH_PULSE, async (t) => {
  const [server, folder] = [new SoundServer('pulseaudio'), scratchFolder()]
  t.teardown(() => server.stop())
  await server.start()
  await server.addSink('stage')
  await server.addSink('phones')
  server.launch('paplay', ['--device=stage', '--latency-msec=100', await saved(repeatedNote(330, 90))])
  const env = {
    ...server.env,
    PULSE_SOURCE: 'stage.monitor',
    PULSE_SINK: 'phones',
    NODE_OPTIONS: `--import ${import.meta.resolve('#test/as-mac.js')}`,
    RATES_ASKED: join(folder, 'rates'),
  }
  const faulty = { ...env, FAULTY_DEVICE: '1' }
  t.match(scatsynth(['devices'], { env }).stdout, /outputs \(Core Audio\)[^]*pulse/i)
  t.match(scatsynth(['devices'], { env: faulty }).stdout, /outputs \(Core Audio\).*\n {2}default .*faulty device/)

  const play = scatsynth(['play', '--latency', 80, '--seconds', 4, '--record', folder], { env: faulty })
  t.match(play, { status: 0, stderr: /Core Audio[^]*delay \d{3} ms/ })
  t.equal(readFileSync(env.RATES_ASKED, 'utf8'), 'none\n')
  t.ok(secondsInTune(await readMono(join(folder, 'take-001', 'instrument.wav')), 330) > 1)
})
