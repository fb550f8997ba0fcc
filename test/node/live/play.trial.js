import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseMidi } from 'midi-file'
import t from 'tap'
import { readMono } from '#src/node/audio-files/read.js'
import { sing } from '#src/voice/demo/singer.js'
import { needs, scatsynth, scratchFolder } from '#test/cli.js'
import { fakeMidi } from '#test/fake-midi.js'
import { offlineStage } from '#test/offline-stage.js'
import { heldKeys, repeatedNote, saved, secondsInTune, start, until } from '#test/play.js'

const twoNotes = await saved(repeatedNote(220, 2))
const longNote = await saved(sing([{ startSeconds: 0.2, endSeconds: 8, pitchHz: 220 }]))
const playing = (file, ...more) => ['play', '--input', file, '--output', 'none', ...more]
const ON_LINUX = process.platform === 'linux' ? {} : { skip: 'skipped: needs Linux' }

function notesIn(path) {
  const { header, tracks } = parseMidi(readFileSync(path))
  return tracks
    .flatMap((track) => {
      let ticks = 0
      return track.map((event) => ({ ...event, seconds: (ticks += event.deltaTime) / (2 * header.ticksPerBeat) }))
    })
    .filter(({ type }) => type === 'noteOn' || type === 'noteOff')
}

t.test(
  'a file is played to its end, and its take holds the voice, what render makes of it, and both kinds of MIDI',
  async (t) => {
    const folder = scratchFolder()
    const [take, rendered] = [join(folder, 'take-001'), join(folder, 'rendered.wav')]
    t.match(scatsynth(playing(twoNotes, '--record', folder)), { status: 0, stdout: /^$/ })
    scatsynth(['render', twoNotes, '--as-live', '-o', rendered])
    const delaySamples = Math.round(48000 * (await offlineStage()).stage.line.stream.engineDelaySeconds)
    const [sung, expected, voice, instrument] = await Promise.all(
      [twoNotes, rendered, join(take, 'voice.wav'), join(take, 'instrument.wav')].map(
        async (path) => (await readMono(path)).samples,
      ),
    )
    t.equal(voice.length, instrument.length)
    t.ok(
      sung.every((sample, n) => Math.abs(sample - voice[n]) < 1e-6),
      'the voice, sample for sample',
    )
    t.ok(secondsInTune({ samples: instrument, sampleRateHz: 48000 }, 220) > 1.2)
    t.ok(
      expected.subarray(delaySamples, sung.length).every((sample, n) => Math.abs(sample - instrument[n]) < 1e-3),
      'the instrument, lined up with it',
    )
    for (const name of ['sent.mid', 'transcription.mid']) {
      const starts = notesIn(join(take, name)).filter(({ type }) => type === 'noteOn')
      t.same(
        starts.map(({ noteNumber }) => noteNumber),
        [57, 57],
        name,
      )
      t.ok(
        starts.every(({ seconds }, n) => seconds - n > 0.08 && seconds - n < 0.18),
        `${name} is in time`,
      )
    }
  },
)

t.test('after kill -9 the take opens, and lacks less than a second', async (t) => {
  const folder = scratchFolder()
  const play = start(t, playing(longNote, '--loop', '--record', folder))
  await play.says(/REC 0:/)
  const take = join(folder, 'take-001')
  await until(() => readFileSync(join(take, 'voice.wav')).length > 3 * 48000 * 1.5)
  t.equal(await play.stop('SIGKILL'), 'SIGKILL')
  for (const name of ['voice.wav', 'instrument.wav'])
    t.ok((await readMono(join(take, name))).samples.length > 48000, name)
  t.same(
    notesIn(join(take, 'sent.mid')).map(({ type }) => type),
    ['noteOn', 'noteOff'],
  )
})

t.test('a disk that fills stops the recording and not the playing', ON_LINUX, async (t) => {
  const [folder, midi] = [scratchFolder(), fakeMidi([])]
  const limited = (words) => ['prlimit', '--fsize=100000', ...words]
  const play = start(t, playing(twoNotes, '--loop', '--record', folder, '--midi-out', '--midi-profile', 'plain'), {
    env: midi.env,
    wrap: limited,
  })
  await play.says(/The recording has stopped.*voice\.wav/)
  const sentBefore = midi.sent().length
  await until(() => midi.sent().length >= sentBefore + 2)
  t.equal(await play.stop(), 0)
  t.ok((await readMono(join(folder, 'take-001', 'voice.wav'), { onWarning: t.fail })).samples.length >= 24000)
})

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  t.test(`${signal} in mid-note leaves no note hanging`, async (t) => {
    const midi = fakeMidi(['Synth 20:0'])
    const play = start(t, playing(longNote, '--loop', '--midi-out', 'synth'), { env: midi.env })
    await until(() => heldKeys(midi.sent()).includes(57))
    t.equal(await play.stop(signal), 0)
    t.same(heldKeys(midi.sent()), [])
  })
}

t.test('if the audio process crashes, its note is ended and another takes over', ON_LINUX, async (t) => {
  const midi = fakeMidi([])
  const play = start(t, playing(longNote, '--loop', '--midi-out'), { env: midi.env })
  await until(() => heldKeys(midi.sent()).includes(57))
  const { pid } = play.child
  process.kill(Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')), 'SIGKILL')
  await play.says(/Lost the audio[^]*The audio is back/)
  const notes = () =>
    midi
      .sent()
      .map(({ bytes }) => bytes[0])
      .filter((status) => status === 0x80 || status === 0x90)
  await until(() => notes().length >= 3)
  t.same(notes().slice(0, 3), [0x90, 0x80, 0x90])
  t.equal(await play.stop(), 0)
})

t.test('a pedal picks a preset from the set list, and a held chord moves the notes', async (t) => {
  const [folder, midi] = [scratchFolder(), fakeMidi(['Pedal 24:0'])]
  writeFileSync(
    join(folder, 'up.json'),
    '{ "formatVersion": 1, "settings": { "instrument": "bass", "transposeSemitones": 12 } }',
  )
  writeFileSync(join(folder, 'plain.json'), '{ "formatVersion": 1, "settings": {} }')
  const programs = [
    { program: 1, preset: 'plain.json' },
    { program: 20, preset: 'up.json' },
  ]
  writeFileSync(join(folder, 'set.json'), JSON.stringify({ formatVersion: 1, programs }))
  const play = start(
    t,
    playing(twoNotes, '--loop', '--midi-in', 'pedal', '--midi-out', '--set-list', join(folder, 'set.json')),
    { env: midi.env },
  )
  const hears = (key) => until(() => midi.sent().some(({ bytes }) => bytes[0] === 0x90 && bytes[1] === key))
  await hears(57)
  midi.receive([0xc0, 19])
  await play.says(/Program 20: up/)
  await hears(69)
  for (const key of [46, 50, 53]) midi.receive([0x90, key, 80])
  await hears(70)
  t.equal(await play.stop(), 0)
  t.same(heldKeys(midi.sent()), [])
})

t.test('with --keyboard and no input, keys are played and recorded, to a clock that is sent on', async (t) => {
  const [folder, midi] = [scratchFolder(), fakeMidi(['Keys 24:0'])]
  const flags = ['--keyboard', '--midi-in', 'keys', '--midi-out', '--midi-clock', 'send', '--bpm', 100]
  const play = start(t, ['play', '--output', 'none', '--record', folder, ...flags], { env: midi.env })
  const ticks = () => midi.sent().filter(({ bytes }) => bytes.length === 1 && bytes[0] === 0xf8).length
  await play.says(/from the keyboard[^]*Ctrl-C/)
  midi.receive([0x90, 69, 100])
  const ticksBefore = ticks()
  await until(() => ticks() > ticksBefore + 48)
  t.equal(await play.stop(), 0)
  t.ok(secondsInTune(await readMono(join(folder, 'take-001', 'instrument.wav')), 440) > 0.3)
  t.match(notesIn(join(folder, 'take-001', 'sent.mid')), [{ type: 'noteOn', noteNumber: 69 }, { type: 'noteOff' }])
  t.same(midi.sent().map(({ bytes }) => bytes[0]).filter((status) => status > 0xf8), [0xfa, 0xfc])
})

t.test(
  'in a terminal the status line is redrawn, and the keys work',
  process.platform === 'linux' ? needs('script') : ON_LINUX,
  async (t) => {
    const folder = scratchFolder()
    const inTerminal = (words) => [
      'script',
      '--quiet',
      '--return',
      '--command',
      `cd '${folder}' && exec '${words.join("' '")}'`,
      '/dev/null',
    ]
    const play = start(t, playing(longNote, '--loop'), { wrap: inTerminal })
    await play.says(/A3 +[+-]\dc/)
    for (const [keys, shown] of [
      ['m', /MUTE/],
      ['\x1b[A\x1b[A', /\[octave 2\]/],
      ['r', /REC 0:01/],
      ['\r', /LOOP 0:01/],
      ['?', /panic/],
    ]) {
      play.child.stdin.write(keys)
      await play.says(shown)
    }
    play.child.stdin.write('\x03')
    t.equal(await play.ended, 0)
    t.ok(readdirSync(join(folder, 'scatsynth-takes', 'take-001')).includes('transcription.mid'))
  },
)

t.test('--seconds ends it, and a mistake is one line', async (t) => {
  t.match(scatsynth(playing(twoNotes, '--loop', '--seconds', 0.3)), { status: 0, stderr: /Played 0:0/ })
  const mistakes = [
    [['--input', 'missing.wav'], 1, 'missing.wav'],
    [[...playing(twoNotes).slice(1), '--record', join(twoNotes, 'takes')], 1, 'takes'],
    [[...playing(twoNotes).slice(1), '--profile', 'nobody'], 1, 'nobody'],
    [['--latency', '0'], 2, '--latency'],
    [['--loop'], 2, '--loop'],
    [['--keyboard'], 2, '--keyboard needs a MIDI input'],
    [['--midi-clock', 'send'], 2, 'Add --midi-out'],
    [['--bpm', '1000'], 2, '--bpm'],
    [['--meter', '4/5'], 2, '--meter'],
    [[...playing(twoNotes).slice(1), '--backing', 'band.mp3'], 1, 'band.mp3'],
    [[...playing(twoNotes).slice(1), '--changes', twoNotes], 1, 'chart'],
    [[...playing(twoNotes).slice(1), '--section', 'flute,kazoo'], 1, 'kazoo'],
    [['--record', '--ui'], 2, '--record is followed by --ui'],
    [['--set-list', ''], 2, '--set-list is empty'],
    [['--output-channels', '1,x'], 2, '--output-channels'],
  ]
  for (const [args, status, named] of mistakes) {
    t.match(scatsynth(['play', ...args]), { status, stderr: new RegExp(`^scatsynth: .*${named}.*\n$`) }, named)
  }
})
