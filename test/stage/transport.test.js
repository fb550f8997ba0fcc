import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { decodeAudio } from '#src/formats/audio/decode.js'
import { encodeWav } from '#src/formats/audio/wav-encoding.js'
import { readMidiFile } from '#src/formats/midi/read.js'
import { encodeMidiFile } from '#src/formats/midi/write.js'
import { MidiLog } from '#src/midi/log.js'
import { parseChart } from '#src/music/chart.js'
import { readAudio, readMono } from '#src/node/audio-files/read.js'
import { takeFolders } from '#src/node/live/takes/take-folders.js'
import { beatAt } from '#src/score/tempo.js'
import { runCommand } from '#src/stage/protocol.js'
import { joinPulses } from '#src/stage/recorder/take-tempo.js'
import { sing } from '#src/voice/demo/singer.js'
import { scratchFolder } from '#test/cli.js'
import { centsFrom, partialDb, peakOf, rmsDb, stretch } from '#test/listen.js'
import { offlineStage } from '#test/offline-stage.js'
import { onsetsOf, worstMs } from '#test/onsets.js'

/** A start is this far ahead of its order. */
const START = 0.1
const [TICK, STARTS, STOPS] = [0xf8, 0xfa, 0xfc]
const every = (step, count, from = 0) => Array.from({ length: count }, (_, index) => from + index * step)

/** A backing at another rate than the stage's, with a blip on the left at each of these times. */
function backingWith(blips, seconds) {
  const [left, right] = [0, 1].map(() => new Float32Array(44100 * seconds))
  for (const at of blips) for (let n = 0; n < 441; n++) left[Math.round(44100 * at) + n] = 0.5 * Math.sin(n / 3)
  const bytes = encodeWav([left, right], 44100)
  return () => decodeAudio(bytes, 'band.wav')
}

async function rig(transport, setup, host) {
  const rigged = await offlineStage(setup, host)
  const set = (body) => runCommand(rigged.stage, 'transport', body)
  await set(transport)
  return { ...rigged, set }
}

t.test('the click is on its own output, to the sample, with the bar line marked', async (t) => {
  for (const [meter, bpm, step, perBar] of [['3/4', 97, 60 / 97, 3], ['6/8', 180, 0.5, 2]]) {
    const { stage, audio } = await rig({ bpm, meter, click: true, running: true })
    const heard = await audio.run(START + 5.5 * step)
    const beats = every(step, 6, START)
    t.ok(worstMs(onsetsOf(heard.click), beats) < 0.1)
    const isHigh = (at) => partialDb(heard.click, at, at + 0.01, 1980) > partialDb(heard.click, at, at + 0.01, 1320)
    t.same(beats.map(isHigh), beats.map((_, beat) => beat % perBar === 0))
    t.equal(peakOf(heard.samples), 0)
    t.same(stage.state().transport.position, { bar: 6 / perBar, beat: perBar, beatsInBar: perBar })
  }
})

t.test('a count-in clicks alone, and the backing starts with the first bar and keeps its time', async (t) => {
  const { stage, audio, set } = await rig({ bpm: 120, countInBars: 1 })
  const blips = [0, 2.9, 7]
  await stage.transport.loadBacking(backingWith(blips, 8))
  await set({ running: true })
  const heard = await audio.run(9.6)
  t.ok(worstMs(onsetsOf(heard.click), every(0.5, 4, START)) < 0.1)
  t.ok(worstMs(onsetsOf(heard), blips.map((at) => at + START + 2)) < 0.2)
  t.equal(peakOf(heard.right.samples), 0)

  audio.lose()
  await audio.start()
  t.ok(worstMs(onsetsOf(await audio.run(1.6)), [1]) < 0.2, 'after a loss, from the bar line')
  await set({ running: true, countInBars: 0 })
  t.ok(worstMs(onsetsOf(await audio.run(2)), [START]) < 0.2, 'from the top')
  stage.panic()
  t.equal(peakOf((await audio.run(2)).samples), 0)
  const openText = () => decodeAudio(Buffer.from('no audio at all'), 'notes.txt')
  await t.rejects(stage.transport.loadBacking(openText), /notes\.txt/)
  t.equal(stage.state().transport.backing, 'band.wav')
})

t.test('taps set the tempo, and the click falls in with them', async (t) => {
  const { stage, audio } = await rig({ click: true })
  t.equal(peakOf((await audio.run(1)).click.samples), 0)
  for (const gap of [0.6, 0.616, 0.584, 0.6, 0.08]) {
    await runCommand(stage, 'tap', {})
    await audio.run(gap)
  }
  t.ok(Math.abs(stage.state().transport.bpm - 100) < 0.5)
  t.ok(worstMs(onsetsOf((await audio.run(2)).click), every(0.6, 3, 0.52)) < 8)
})

t.test('MIDI clock ticks through the count-in, starts on the first bar, and stops', async (t) => {
  const { audio, set } = await rig({ bpm: 125, countInBars: 1, midiClock: 'send', running: true })
  await audio.run(4)
  await set({ running: false })
  await audio.run(0.2)
  const timesOf = (status) => audio.sent.filter(({ bytes }) => bytes[0] === status).map(({ seconds }) => seconds)
  t.ok(worstMs(timesOf(TICK), every(0.02, timesOf(TICK).length, START)) < 3 && timesOf(TICK).length >= 195)
  const statuses = audio.sent.map(({ bytes }) => bytes[0]).filter((status) => status >= TICK)
  t.same([statuses.indexOf(STARTS), statuses.indexOf(STOPS)], [96, statuses.length - 1])
})

t.test("another's jittery MIDI clock is followed, through a change of tempo and to its stop", async (t) => {
  const { stage, audio, send } = await rig({ click: true, midiClock: 'follow' })
  const [random, clicks, beats] = [new Random(), [], []]
  let due = 0.1
  for (let tick = -24; tick < 24 * 16; tick++) {
    const from = audio.seconds
    const { click } = await audio.run(Math.max(0, due + 0.002 * random.nextSigned() - from))
    clicks.push(...onsetsOf(click).map((seconds) => from + seconds))
    await (tick === 0 ? send([STARTS], [TICK]) : send([TICK]))
    if (tick >= 0 && tick % 24 === 0) beats.push(due)
    due += 60 / 24 / (tick < 24 * 6 ? 104 : 112)
  }
  const firsts = clicks.filter((seconds, index) => index === 0 || seconds - clicks[index - 1] > 0.1)
  t.equal(firsts.length, 16)
  t.ok(worstMs([...firsts.slice(0, 7), ...firsts.slice(9)], [...beats.slice(0, 7), ...beats.slice(9)]) < 4)
  t.ok(Math.abs(stage.state().transport.bpm - 112) < 0.3)
  await send([STOPS])
  t.equal(peakOf((await audio.run(1)).click.samples), 0)
})

t.test("the instrument follows a chart's chords by the clock", async (t) => {
  const { stage, audio, set } = await rig({ bpm: 240 }, { flags: { snapMs: 0 } })
  stage.setChart(parseChart('| C | Db |', 'chart'))
  await set({ running: true })
  // A little above E, which the scale of C has and that of D flat does not.
  const heard = await audio.run(sing([{ startSeconds: 0.2, endSeconds: 3, pitchHz: 334 }], { noiseDb: -75 }))
  for (const [seconds, hz] of [[0.9, 329.63], [1.2, 349.23], [1.9, 349.23], [2.2, 329.63]]) {
    t.ok(Math.abs(centsFrom(heard, seconds, hz)) < 15, `${seconds} s`)
  }
  t.equal(stage.state().transport.chord, 'Db')
})

t.test('a take has the tempo, its bar lines and its loops, and its stems hold no click or backing', async (t) => {
  const folder = scratchFolder()
  const settings = { bpm: 90, meter: '3/4', click: true }
  const { stage, audio, set } = await rig(settings, { flags: { instrument: 'bass' } }, { takes: takeFolders(folder) })
  stage.roundTripSeconds = 0.03
  await stage.transport.loadBacking(backingWith(every(0.25, 28), 7))
  await set({ running: true })
  await audio.run(0.8)
  stage.setRecording(true)
  // The second bar begins 1.3 s into the take, and the voice is on its first two beats.
  const starts = [1.33, 1.33 + 2 / 3]
  await audio.run(0.4)
  stage.looper.pedal()
  const notes = starts.map((at) => ({ startSeconds: at - 0.4, endSeconds: at - 0.2, pitchHz: 220 }))
  const sung = sing(notes, { seconds: 2.8, noiseDb: -90 })
  await audio.run(sung)
  stage.looper.pedal()
  await audio.run(2)
  await stage.stop()
  await stage.finished()

  const inTake = (name) => join(folder, 'take-001', name)
  const stems = ['voice.wav', 'instrument.wav', 'loops.wav']
  const [voice, instrument, loops] = await Promise.all(stems.map((name) => readMono(inTake(name))))
  t.same([instrument.samples.length, loops.samples.length], [voice.samples.length, voice.samples.length])
  // A take begins with the report that is under way, a few blocks before it was asked for.
  const earlySeconds = onsetsOf(voice)[0] - onsetsOf(sung)[0] - 0.4
  t.ok(rmsDb(instrument, 1.35, 1.5) > -40 && peakOf(stretch(instrument, 0, 1.3)) === 0 && rmsDb(instrument, 3, 5) < -80)
  t.ok(worstMs(onsetsOf(loops), starts.map((at) => at + earlySeconds + 2)) < 5)
  for (const [name, lateSeconds] of [['transcription.mid', 0.006], ['sent.mid', 0.08], ['loops.mid', 0.006]]) {
    const { tempo, meter, tracks } = readMidiFile(readFileSync(inTake(name)), name)
    const beats = tracks[0].notes.map(({ startSeconds }) => beatAt(tempo, startSeconds))
    const barLine = 3 * Math.round(beats[0] / 3)
    t.ok(worstMs(beats, [barLine, barLine + 1]) / 1500 < lateSeconds, name)
    t.same([Math.round(tempo.at(-1).bpm), meter], [90, { count: 3, unit: 4 }])
  }
  t.ok(readdirSync(inTake('')).includes('loops.scatsynth'))
})

t.test('wherever in the bar a take begins, even in mid-note, its notes keep their times and beats', async (t) => {
  for (const startBeat of every(0.33, 12, 8.01)) {
    const log = new MidiLog()
    const beats = [1, 2].map((later) => Math.floor(startBeat) + later + 0.5)
    const starts = [0.01, ...beats.map((beat) => (beat - startBeat) / 2)]
    for (const [seconds, status] of starts.flatMap((start) => [[start, 0x90], [start + 0.1, 0x80]])) {
      log.timeSeconds = seconds
      log.send(status, 60, 64)
    }
    const bytes = encodeMidiFile(log, { tempo: [{ seconds: 0, beat: startBeat, bpm: 120 }] })
    const { tempo, tracks: [{ notes }] } = readMidiFile(bytes, 'take')
    const found = notes.map(({ startSeconds }) => startSeconds)
    // The beats of a short first bar count below 0.
    const isOnOffbeat = found.slice(1).every((seconds) => Math.abs(Math.abs(beatAt(tempo, seconds) % 1) - 0.5) < 0.005)
    t.ok(worstMs(found, starts) < 2 && isOnOffbeat && tempo[0].bpm <= 400, `from beat ${startBeat.toFixed(2)}`)
  }
})

t.test('a clock that starts again in a take keeps every bar line in place', async (t) => {
  const map = joinPulses([{ seconds: 1, beat: 0, bpm: 120 }, { seconds: 10.3, beat: -4, bpm: 60 }], 4)
  t.same([5, 7, 10.3, 14.3].map((seconds) => Number(beatAt(map, seconds).toFixed(6))), [8, 12, 20, 24])
})

t.test('a section is played and recorded in stereo, and a bad one leaves the sound as it was', async (t) => {
  const folder = scratchFolder()
  const flags = { key: 'C', harmony: '-3,-5', section: 'tenor-sax,trombone' }
  const { stage, audio } = await offlineStage({ flags }, { takes: takeFolders(folder) })
  await t.rejects(stage.sound.change({ section: 'flute,kazoo', harmony: '-8' }), /kazoo/)
  await t.rejects(stage.sound.change({ morphTo: 'kazoo' }), /kazoo/)
  stage.setRecording(true)
  const heard = await audio.run(sing([{ startSeconds: 0.2, endSeconds: 1, pitchHz: 392 }], { noiseDb: -75 }))
  await stage.stop()
  await stage.finished()
  const { channels } = await readAudio(join(folder, 'take-001', 'instrument.wav'))
  for (const [left, right] of [[heard, heard.right], channels.map((samples) => ({ ...heard, samples }))]) {
    const leans = [329.63, 261.63].map((hz) => partialDb(left, 0.5, 0.9, hz) - partialDb(right, 0.5, 0.9, hz))
    t.ok(partialDb(left, 0.5, 0.9, 329.63) > -55 && leans[0] * leans[1] < -1)
  }
})

t.test('a backing fades wherever it is left or taken up in mid-sound', async (t) => {
  const { stage, audio, set } = await rig({ bpm: 120 })
  const steady = encodeWav([new Float32Array(4 * 48000).fill(0.5)], 48000)
  await stage.transport.loadBacking(() => decodeAudio(steady, 'steady.wav'))
  const fadeOf = async (what, levels) => {
    const { samples } = await audio.run(0.05)
    t.same([samples[0], samples.at(-1)].map((level) => Number(level.toFixed(1))), levels, what)
    t.ok(peakOf(samples.slice(1).map((level, n) => level - samples[n])) < 0.002, `${what}, over 5 ms or more`)
  }
  await set({ running: true })
  await audio.run(0.5)
  await set({ running: true })
  await fadeOf('a restart', [0.5, 0])
  t.ok(peakOf(stretch(await audio.run(2.5), 0.05, 0.051)) > 0.49, 'its own start is not softened')
  audio.lose()
  await audio.start()
  await fadeOf("a device's return", [0, 0.5])
  await set({ running: false })
  await fadeOf('a stop', [0.5, 0])
})
