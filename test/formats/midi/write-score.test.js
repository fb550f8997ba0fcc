// Scores as MIDI files, read by another reader as a sequencer would.
import fc from 'fast-check'
import { parseMidi } from 'midi-file'
import t from 'tap'
import { encodeMidiScore } from '#src/formats/midi/write.js'
import { secondsAt } from '#src/score/tempo.js'
import { note, scoreOf } from '#test/scores.js'

/** Every event in order, with its `track`, `beat`, `seconds` and `beatInBar`. */
function read(score, options) {
  const { header, tracks } = parseMidi(encodeMidiScore(score, options))
  const events = tracks.flatMap((track, i) => {
    let ticks = 0
    return track.map((event) => ({ ...event, track: i, beat: (ticks += event.deltaTime) / header.ticksPerBeat }))
  }).sort((a, b) => a.beat - b.beat)
  let [seconds, beat, beatSeconds, meterBeat, barBeats] = [0, 0, 0.5, 0, 4]
  for (const event of events) {
    event.seconds = seconds += (event.beat - beat) * beatSeconds
    beat = event.beat
    if (event.type === 'setTempo') beatSeconds = event.microsecondsPerBeat / 1e6
    if (event.type === 'timeSignature') [meterBeat, barBeats] = [beat, (4 * event.numerator) / event.denominator]
    event.beatInBar = (beat - meterBeat) % barBeats
  }
  return { format: header.format, of: (type) => events.filter((event) => event.type === type) }
}
const bent = (semitones) => ({ curves: { bendSemitones: { values: [semitones] } } })

t.test("from any downbeat, the score's bars are the file's, and the notes keep their times", async (t) => {
  const meters = fc.constantFrom({ count: 4, unit: 4 }, { count: 3, unit: 4 }, { count: 7, unit: 8 })
  const property = fc.property(
    fc.integer({ min: 30, max: 400 }), fc.integer({ min: 0, max: 9000 }), meters, fc.integer({ min: -9, max: 9 }),
    (bpm, downbeatMs, meter, firstEighth) => {
      const tempo = [{ seconds: downbeatMs / 1000, beat: 0, bpm }]
      tempo.push({ seconds: secondsAt(tempo, 6), beat: 6, bpm: 0.9 * bpm })
      const beats = Array.from({ length: 24 }, (_, i) => (firstEighth + i) / 2)
        .filter((at) => secondsAt(tempo, at) > 0.01)
      const notes = beats.map((beat) => note(60, secondsAt(tempo, beat), secondsAt(tempo, beat + 0.4)))
      const bar = (4 * meter.count) / meter.unit
      const struck = read({ ...scoreOf(notes), tempo, meter }).of('noteOn')
      return beats.every((beat, i) =>
        Math.abs(struck[i].seconds - notes[i].startSeconds) < 0.003 &&
        struck[i].beat - struck[0].beat === beat - beats[0] &&
        (beat < 0 || struck[i].beatInBar === beat % bar))
    },
  )
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 300 }))
})

t.test('a downbeat just after the start needs no tempo that a sequencer would refuse', async (t) => {
  for (const seconds of [0.01, 0.02, 0.05, 0.1, 0.2]) {
    const file = read({ ...scoreOf([note(60, seconds, 1)]), tempo: [{ seconds, beat: 0, bpm: 124 }] })
    t.ok(file.of('setTempo').every(({ microsecondsPerBeat }) => microsecondsPerBeat >= 60e6 / 400), `${seconds} s`)
    t.equal(file.of('noteOn')[0].beatInBar, 0)
  }
})

t.test('tracks take channels of their own, and drums channel 10, which is not transposed', async (t) => {
  const drums = { name: 'Kit', isDrums: true, notes: [note(36, 0, 0.1), note(42, 0, 0.1)] }
  const score = scoreOf([note(60, 0, 1), note(64, 0, 1)], drums, [note(40, 0.5, 1)])
  const file = read(
    { ...score, keySignature: { sharps: 0, mode: 'minor' } },
    { name: 'Tune', transposeSemitones: 2, programs: [57, undefined, 34] },
  )
  t.equal(file.format, 1)
  t.same(file.of('trackName').map(({ text }) => text), ['Tune', 'Part 1', 'Kit', 'Part 3'])
  t.same(
    file.of('noteOn').map(({ track, channel, noteNumber }) => `${track} ${channel} ${noteNumber}`),
    ['1 0 62', '1 0 66', '2 9 36', '2 9 42', '3 1 42'],
  )
  t.match(file.of('programChange').at(-1), { channel: 1, programNumber: 33 })
  t.match(file.of('keySignature'), [{ key: 2, scale: 1 }])
  t.same([...file.of('pitchBend'), ...file.of('noteAftertouch')], [], 'notes with no curves send no controls')
})

t.test("one note's bend does not move the rest of its chord", async (t) => {
  const chord = scoreOf([note(60, 0, 1, bent(1)), note(64, 0, 1, bent(-1)), note(67, 0.5, 1, bent(0))])
  for (const [midiProfile, range] of [['paper', 2], ['mpe', 48]]) {
    const file = read(chord, { midiProfile })
    const bends = file.of('noteOn').map(({ channel }) => file.of('pitchBend').find((bend) => bend.channel === channel))
    t.same(bends.map(({ value }) => Math.round((100 * range * value) / 8192)), [100, -100, 0], midiProfile)
  }
})

t.test('a repeated key is let go before it is struck again, though the notes overlap', async (t) => {
  const file = read(scoreOf([note(60, 0, 0.6), note(60, 0.5, 1)]))
  t.same(file.of('noteOff').map(({ seconds }) => Math.round(1000 * seconds)), [490, 1000])
})
