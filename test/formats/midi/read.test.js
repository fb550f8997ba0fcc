import fc from 'fast-check'
import t from 'tap'
import { UserError } from '#src/errors.js'
import { isMidiFile, readMidiFile } from '#src/formats/midi/read.js'
import { encodeMidiScore } from '#src/formats/midi/write.js'
import { MIDI_PROFILES } from '#src/midi/profiles.js'
import { valueAt } from '#src/score/curve.js'
import { secondsAt } from '#src/score/tempo.js'
import { near } from '#test/hearing.js'
import { controlEvent, keyEvents, midiBytes, parameterEvents, tempoEvent } from '#test/played.js'
import { note, scoreOf } from '#test/scores.js'

const read = (...tracks) => readMidiFile(midiBytes(tracks), 'a.mid')
const notesOf = (events) => read(events).tracks[0].notes
const spans = (notes) => notes.map((n) => [n.key, +n.startSeconds.toFixed(3), +n.endSeconds.toFixed(3)])
const bend = (beat, value, channel = 0) => [beat, { type: 'pitchBend', channel, value }]
const pressure = (beat, amount, channel = 0) => [beat, { type: 'channelAftertouch', channel, amount }]
const effortAt = ({ force, curves }, place) => (curves.effort ? valueAt(curves.effort, place) : force)

t.test('times follow the tempo map, in either format, with running status or in time code', async (t) => {
  const keys = [...keyEvents(1, 2, 60), ...keyEvents(5, 6, 62)], wanted = [[60, 1, 2], [62, 4.5, 5]]
  t.same(spans(read([tempoEvent(4, 120)], keys).tracks[0].notes), wanted)
  const running = midiBytes([[tempoEvent(4, 120), ...keys]], {}, { running: true, useByte9ForNoteOff: true })
  t.same(spans(readMidiFile(running, '').tracks[0].notes), wanted)
  const timeCode = midiBytes([keys], { ticksPerBeat: undefined, framesPerSecond: 24, ticksPerFrame: 20 })
  t.same(spans(readMidiFile(timeCode, '').tracks[0].notes), [[60, 1, 2], [62, 5, 6]])
})

t.test('tracks and channels are parts, each with its own controllers, and channel 10 is drums', async (t) => {
  const name = [0, { type: 'trackName', text: String.fromCharCode(...new TextEncoder().encode('Flügel')) }]
  const { tracks } = read(
    parameterEvents(0, 12), [name, bend(0, 4096), ...keyEvents(0, 1, 60)],
    [...keyEvents(0, 1, 48), ...keyEvents(0, 1, 36, 90, 9)],
  )
  t.same(tracks.map(({ name, isDrums }) => [name, isDrums]),
    [['Flügel', undefined], ['Channel 1', undefined], ['Drums', true]])
  t.same(tracks.map(({ notes }) => notes[0].curves.bendSemitones?.values), [[6], undefined, undefined])
})

t.test("a track's name may be in Windows' code page, and end with a zero", async (t) => {
  t.equal(read([[0, { type: 'trackName', text: 'Fl\xfcgel\0' }], ...keyEvents(0, 1, 60)]).tracks[0].name, 'Flügel')
})

t.test("a pickup's short bar is not taken for the meter, and beat 0 comes after it", async (t) => {
  const meter = (beat, numerator, denominator) =>
    [beat, { type: 'timeSignature', numerator, denominator, metronome: 24, thirtyseconds: 8 }]
  const barsOf = (...meters) => {
    const { meter: { count, unit }, tempo } = read([...meters, ...keyEvents(0, 9, 60)])
    return `${count}/${unit} from ${secondsAt(tempo, 0)}`
  }
  t.equal(barsOf(meter(0, 1, 8), meter(0.5, 3, 4), meter(3.5, 4, 4)), '3/4 from 0.5')
  t.equal(barsOf(meter(0, 3, 4), meter(6, 4, 4)), '3/4 from 0')
  t.equal(barsOf(meter(8, 6, 8)), '4/4 from 0')
})

t.test('controllers that every track would have to copy count toward the limit', async (t) => {
  const shared = Array.from({ length: 3000 }, (_, i) => controlEvent(i / 100, 11, i % 128))
  t.throws(() => read(shared, ...Array(1000).fill(keyEvents(0, 1, 60))), { message: /too many controllers/ })
})

t.test('the pedal holds notes, and a note that is never let go ends with the file', async (t) => {
  const pedalled = [
    controlEvent(0, 64, 127), ...keyEvents(0, 0.5, 60), ...keyEvents(1, 1.5, 64), controlEvent(3, 64, 0),
  ]
  t.same(spans(notesOf(pedalled)), [[60, 0, 3], [64, 1, 3]])
  t.same(spans(notesOf([keyEvents(1, 2, 60)[0], controlEvent(4, 91, 0)])), [[60, 1, 4]])
  t.same(spans(notesOf([...keyEvents(0, 1.02, 60), ...keyEvents(1, 2, 60)])), [[60, 0, 1], [60, 1, 2]],
    'a late note-off')
})

t.test('keys that overlap briefly are slurred, and those held together are not', async (t) => {
  const slurs = (...keys) => notesOf(keys.flatMap((key) => keyEvents(...key))).map(({ slurred }) => slurred)
  t.same(slurs([0, 1.05, 60], [1, 2, 62]), [false, true])
  t.same(spans(notesOf([...keyEvents(0, 1.05, 60), ...keyEvents(1, 2, 62)])), [[60, 0, 1], [62, 1, 2]])
  t.same(slurs([0, 1, 60], [1, 2, 62]), [false, false])
  t.same(slurs([0, 2, 60], [1, 2, 64]), [false, false])
  t.same(slurs([0, 0.1, 60], [0.01, 0.1, 64]), [false, false])
})

t.test('MPE gives each note its own bend and pressure, on channel 10 too', async (t) => {
  const { tracks } = read([
    ...parameterEvents(6, 15), bend(0.5, 512, 9), pressure(0.5, 40, 9), ...keyEvents(0.5, 2, 60, 90, 9),
    ...keyEvents(0.5, 2, 64, 90, 2), pressure(1, 100, 9), bend(1.5, 4096),
  ])
  const [low, high] = tracks[0].notes
  t.equal(tracks.length, 1)
  t.same([low, high].map(({ curves }) => curves.bendSemitones.values), [[3, 4], [0, 1]])
  t.same(low.curves.effort.values, [40 / 127, 100 / 127])
  t.notOk(high.curves.effort)
})

t.test('each controller moves the effort as its senders mean it', async (t) => {
  const played = (...events) => notesOf([...events, ...keyEvents(1, 3, 60, 70)])[0]
  const { force } = played()
  near(t, effortAt(played(controlEvent(0, 2, 127)), 0), 1, 0.001, 'breath is the whole effort')
  t.equal(played(controlEvent(0, 2, 0)).force, force, 'unless it is only ever 0')
  t.equal(played(controlEvent(0, 11, 127), controlEvent(0, 7, 100)).force, force)
  near(t, 32 * (force - played(controlEvent(0, 11, 64)).force), 11.9, 0.1, 'dB lost at half expression')
  for (const later of [pressure(2, 64), [2, { type: 'noteAftertouch', channel: 0, noteNumber: 60, amount: 64 }]]) {
    t.equal(effortAt(played(later), 0), force)
    near(t, effortAt(played(later), 0.9), (1 + force) / 2, 0.01, 'aftertouch adds')
  }
  for (const lastBeat of [0.999, 1.04]) {
    const fading = [pressure(0.5, 90), pressure(0.98, 30), pressure(lastBeat, 0)]
    const [, next] = notesOf([...keyEvents(0, 0.95, 62, 70), ...fading, ...keyEvents(1, 3, 60, 70)])
    t.equal(effortAt(next, 0.5), force, "what is left of the last key's aftertouch is no breath")
  }
})

const swell = (from, to) => ({ values: Array.from({ length: 100 }, (_, i) => from + ((to - from) * i) / 99) })
const sung = [
  note(60, 0.5, 1, { force: 0.8, curves: { effort: swell(0.3, 0.8), bendSemitones: swell(-1, 0.2) } }),
  note(62, 1, 1.5, { force: 0.8, slurred: true, curves: { effort: swell(0.8, 0.5), bendSemitones: swell(0, 0) } }),
  note(62, 1.5, 2, { force: 0.4, curves: { effort: swell(0.1, 0.4), bendSemitones: swell(0.3, 0.3) } }),
]

for (const midiProfile of Object.keys(MIDI_PROFILES)) {
  t.test(`the ${midiProfile} profile reads back as it was meant`, async (t) => {
    const { tracks } = readMidiFile(encodeMidiScore(scoreOf(sung), { midiProfile }), '')
    const isPlain = midiProfile === 'plain'
    t.same(tracks.map(({ notes }) => notes.map(({ key }) => key)), [[60, 62, 62]])
    t.same(tracks[0].notes.map(({ slurred }) => slurred), [false, !isPlain, false])
    tracks[0].notes.forEach((found, i) => {
      near(t, found.startSeconds, sung[i].startSeconds, 0.002, 'start')
      near(t, found.force, sung[i].force, 0.02, 'force')
      for (const place of isPlain ? [] : [0.1, 0.8]) {
        near(t, effortAt(found, place), valueAt(sung[i].curves.effort, place), 0.03, 'effort')
        const semitones = found.curves.bendSemitones ? valueAt(found.curves.bendSemitones, place) : 0
        near(t, semitones, valueAt(sung[i].curves.bendSemitones, place), 0.05, 'bend')
      }
    })
  })
}

t.test('a file with other chunks, padding or a RIFF wrapper reads as a clean one', async (t) => {
  const clean = midiBytes([keyEvents(0, 1, 60)]), ascii = (text) => [...Buffer.from(text)]
  for (const bytes of [
    [...clean.subarray(0, 14), ...ascii('XFIH'), 0, 0, 0, 2, 7, 7, ...clean.subarray(14)],
    [...clean, 0, 0, 0],
    [...clean.subarray(0, 21), clean[21] + 4, 0, 0xff, 0, 0, ...clean.subarray(22)],
    [...ascii('RIFF....RMIDdata....'), ...clean],
  ]) {
    t.ok(isMidiFile(Uint8Array.from(bytes)))
    t.same(readMidiFile(Uint8Array.from(bytes), ''), readMidiFile(clean, ''))
  }
})

t.test('a broken or outsize file is refused with its cause', async (t) => {
  const good = midiBytes([[], keyEvents(0, 1, 60)])
  const crowded = Buffer.concat([
    good.subarray(0, 14), Buffer.from('MTrk....'), Buffer.of(0, 0xd0, 1), Buffer.alloc(4e6),
  ])
  crowded.writeUInt32BE(crowded.length - 22, 18)
  for (const [bytes, cause] of [
    [good.subarray(0, 10), /header is cut short/],
    [good.subarray(0, -3), /cut short in track 2 of 2/],
    [good.with(good.indexOf(0x90), 0xf4), /track 2 of 2 cannot be read/],
    [good.with(good.indexOf(0x90) + 2, 0x90), /event 1 of track 2 of 2 is damaged/],
    [good.with(9, 2), /format 2/],
    [good.with(12, 0).with(13, 0), /no ticks/],
    [midiBytes([keyEvents(0, 25 * 3600, 60)]), /lasts 25 hours/],
    [crowded, /over 2,000,000 events/],
  ]) t.throws(() => readMidiFile(bytes, 'a.mid'), cause)
})

t.test('any damage gives finite notes or a named cause', async (t) => {
  const good = encodeMidiScore(scoreOf(sung), { midiProfile: 'mpe' })
  const outcomes = new Set()
  fc.assert(fc.property(fc.nat(good.length - 1), fc.nat(255), (at, byte) => {
    try {
      const notes = readMidiFile(good.with(at, byte), '').tracks.flatMap((track) => track.notes)
      outcomes.add('read')
      return !JSON.stringify(notes).includes('null')
    } catch (error) {
      outcomes.add('refused')
      return error instanceof UserError
    }
  }), { seed: 1, numRuns: 400 })
  t.equal(outcomes.size, 2)
})
