// What must hold for any stream of frames, and what a performer does between and during notes.
import fc from 'fast-check'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { MidiPerformer } from '#src/engine/midi-performer.js'
import { MIDI_PROFILES } from '#src/midi/profiles.js'
import { midiSettings } from '#src/midi/settings.js'
import { midiSetup } from '#src/midi/setup.js'
import { scoreOfTake } from '#src/engine/take-score.js'
import { performScore } from '#src/midi/perform-score.js'
import { arrange } from '#src/score/arrange.js'
import { snapToScale } from '#src/score/tuning.js'
import { GRID_BEATS } from '#src/score/settings.js'
import { VoiceFrame } from '#src/voice/frame.js'
import { VoiceTrack } from '#src/voice/notes/take/track.js'
import { Receiver, heard, keysOf, syllables, voiceOf } from '#test/midi.js'

const HOP_SECONDS = 128 / 48000
const CABLE_BYTES_PER_SECOND = 3125
const settingsOf = (some) => ({ ...midiSettings.parse(some), tuningHz: 440 })

/** Frames whose fields are constants or functions of the frame's number. */
function* framesOf(count, fields) {
  const frame = new VoiceFrame()
  for (let i = 0; i < count; i++) {
    for (const [name, value] of Object.entries(fields)) frame[name] = typeof value === 'function' ? value(i) : value
    frame.pitchHz = frame.promptPitchHz
    yield frame
  }
}

function stage(settings = {}) {
  const receiver = new Receiver()
  const performer = new MidiPerformer(HOP_SECONDS, receiver, midiSetup(settingsOf(settings), 0))
  const play = (frames) => {
    for (const frame of frames) {
      receiver.timeSeconds += HOP_SECONDS
      performer.process(frame)
    }
  }
  const hold = (seconds, key, more) =>
    play(
      framesOf(seconds / HOP_SECONDS, {
        promptPitchHz: key ? keyToHz(key) : 0,
        periodicity: key ? 1 : 0,
        energyDb: key ? -20 : -80,
        dynamics: 0.5,
        ...more,
      }),
    )
  return { receiver, performer, play, hold }
}

const number = (min, max) =>
  fc.oneof(
    { weight: 12, arbitrary: fc.double({ min, max, noNaN: true }) },
    fc.constantFrom(NaN, Infinity, -Infinity, -1, 1e30),
  )
const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((hundredths) => hundredths / 100)
const stretch = fc
  .record({
    count: fc.integer({ min: 1, max: 120 }),
    key: fc.oneof(
      { weight: 6, arbitrary: between(58, 63) },
      between(0, 140),
      fc.constantFrom(-Infinity, NaN, Infinity),
    ),
    slope: fc.constantFrom(0, 0, 0.01, -0.1),
    periodicity: fc.oneof({ weight: 4, arbitrary: fc.constant(1) }, number(0, 1)),
    energyDb: fc.oneof({ weight: 4, arbitrary: between(-35, -10) }, number(-120, 6)),
    dynamics: number(-2, 1),
    brightness: number(-1, 1),
    f2Hz: number(0, 4000),
    breathiness: number(0, 1),
    roughness: number(0, 1),
  })
  .map(({ count, key, slope, ...fields }) => ({
    frames: () => framesOf(count, { ...fields, promptPitchHz: (i) => keyToHz(key + slope * i) }),
  }))
const maybe = (arbitrary) => fc.option(arbitrary, { freq: 2 })
const settings = fc
  .record({
    midiProfile: fc.constantFrom(...Object.keys(MIDI_PROFILES)),
    midiChannel: fc.integer({ min: 1, max: 16 }),
    midiProgram: maybe(fc.integer({ min: 1, max: 128 })),
    bendRangeSemitones: maybe(fc.integer({ min: 1, max: 96 })),
    transposeSemitones: fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -48, max: 48 })),
    certainty: between(0, 1),
    vowelCc: maybe(fc.constantFrom(1, 11)),
    breathinessCc: maybe(fc.constant(2)),
    roughnessCc: maybe(fc.constant(119)),
  })
  .map(settingsOf)
const mask = fc.oneof(fc.constant(0), fc.nat(0xfff))

/** The receiver itself throws at a byte out of range, a key struck twice, or a key let go that is not down. */
function isLeftClean({ heldCount, channels }) {
  const isClean = ({ bend, controllers }) =>
    bend === 0 && [2, 11].every((volume) => (controllers.get(volume) ?? 127) === 127)
  return heldCount === 0 && channels.every(isClean)
}

t.test('live: for any frames, settings and panics, every note ends and every byte is in range', async (t) => {
  let noteCount = 0
  const step = fc.oneof({ weight: 5, arbitrary: stretch }, fc.record({ settings, mask }), fc.constant({ panics: true }))
  fc.assert(
    fc.property(settings, fc.array(step, { maxLength: 40, size: 'max' }), (first, script) => {
      const { receiver, performer, play, hold } = stage(first)
      for (const each of script) {
        if (each.frames) play(each.frames())
        else if (each.panics) performer.panic()
        else performer.configure(midiSetup(each.settings, each.mask))
      }
      hold(0.05, 0)
      const endsByItself = receiver.heldCount === 0
      performer.configure(midiSetup(settingsOf({}), 0))
      hold(0.5, 60)
      const recovers = Math.abs(receiver.pitchAt(receiver.timeSeconds) - 60) < 0.01
      performer.finish()
      noteCount += receiver.notes.length
      return endsByItself && recovers && isLeftClean(receiver)
    }),
    { seed: 3, numRuns: 400 },
  )
  t.ok(noteCount > 2000, `${noteCount} notes were played`)
})

t.test(
  'whole take: for any frames and grid, time runs forward, every note ends and every byte is in range',
  async (t) => {
    let noteCount = 0
    const take = fc.record({
      bpm: between(30, 400),
      grid: maybe(fc.constantFrom(...Object.keys(GRID_BEATS))),
      swingPercent: between(50, 80),
      downbeatSeconds: between(0, 5),
      follow: fc.constantFrom(null, 'tuning', 'drift'),
    })
    fc.assert(
      fc.property(
        fc.array(stretch, { maxLength: 40, size: 'max' }),
        settings,
        take,
        mask,
        (stretches, midi, whole, allowed) => {
          const track = new VoiceTrack(HOP_SECONDS, 440)
          for (const { frames } of stretches) for (const frame of frames()) track.add(frame)
          const score = snapToScale(arrange(scoreOfTake(track), whole).score, allowed)
          const receiver = Receiver.of(performScore(score, midiSetup(midi, allowed))[0])
          noteCount += receiver.notes.length
          const runsForward = receiver.messages.every(
            ({ timeSeconds }, i) => timeSeconds >= (receiver.messages[i - 1]?.timeSeconds ?? 0),
          )
          return (
            runsForward && isLeftClean(receiver) && receiver.notes.every((note) => note.endSeconds > note.startSeconds)
          )
        },
      ),
      { seed: 4, numRuns: 300 },
    )
    t.ok(noteCount > 500, `${noteCount} notes were written`)
  },
)

t.test('with everything moving at once, a cable is at most half full', async (t) => {
  const { receiver, hold } = stage({ midiProfile: 'mpe', breathinessCc: 20, roughnessCc: 21 })
  const flicker = (i) => (i * 0.37) % 1
  hold(0.1, 60)
  hold(2, 60, {
    promptPitchHz: (i) => keyToHz(60 + 0.4 * flicker(i)),
    dynamics: flicker,
    f2Hz: (i) => 800 + 1600 * flicker(i),
    breathiness: flicker,
    roughness: flicker,
  })
  const bytesPerSecond = (3 * receiver.messages.length) / receiver.timeSeconds
  t.ok(
    bytesPerSecond > 900 && bytesPerSecond < CABLE_BYTES_PER_SECOND / 2,
    `${Math.round(bytesPerSecond)} bytes a second`,
  )
})

t.test('the set-up goes again after a long rest or a panic, and not after a breath', async (t) => {
  for (const midiProfile of ['gm', 'mpe']) {
    const { receiver, performer, hold } = stage({ midiProfile })
    const setUps = () =>
      receiver.messages.filter(({ kind, channel, data1 }) => kind === 0xb0 && channel === 0 && data1 === 6).length
    const counts = [0.1, 0.5, 3].map((restSeconds) => {
      hold(restSeconds, 0)
      hold(0.2, 60)
      return setUps()
    })
    performer.panic()
    t.equal(receiver.heldCount, 0)
    t.ok(receiver.controller(123).length > 0, 'all notes off')
    hold(0.2, 60)
    t.same([...counts, setUps()], [1, 1, 2, 3], midiProfile)
  }
})

t.test('a change of settings in mid-note moves the note, or leaves it alone', async (t) => {
  const { receiver, performer, hold } = stage()
  for (const [change, allowed] of [
    [{}, 0],
    [{ certainty: 1, vowelCc: 1 }, 0],
    [{ midiChannel: 2 }, 0],
    [{ transposeSemitones: 5 }, 0],
    [{}, 1 << 1],
  ]) {
    performer.configure(midiSetup(settingsOf(change), allowed))
    hold(0.2, 60)
    t.equal(receiver.heldCount, 1)
  }
  t.same(
    receiver.notes.map(({ channel, key }) => [channel, key]),
    [
      [0, 60],
      [1, 60],
      [0, 65],
      [0, 61],
    ],
  )
})

t.test('a leap just after a note starts is followed, however wide the bend range', async (t) => {
  for (const midiProfile of ['paper', 'mpe']) {
    const { receiver, hold } = stage({ midiProfile })
    hold(0.05, 67)
    hold(0.2, 60)
    t.equal(receiver.pitchAt(receiver.timeSeconds), 60, midiProfile)
  }
})

t.test('a repeated key is let go before it is struck again', async (t) => {
  const { receiver, hold } = stage({ midiProfile: 'wind' })
  for (let i = 0; i < 2; i++) hold(0.3, 60, { onset: (frame) => frame === 0 })
  t.same(keysOf(receiver), [60, 60])
  t.ok(receiver.notes[1].startSeconds - receiver.notes[0].endSeconds >= 0.002)
})

t.test('cutting the input short changes nothing that was sent before the cut', async (t) => {
  const voice = voiceOf(syllables([60, 62, 64], { each: { consonant: 'd' } }))
  const before = ({ messages }) => messages.filter(({ timeSeconds }) => timeSeconds < 0.78)
  const cut = await heard(
    { ...voice, samples: voice.samples.subarray(0, 0.785 * voice.sampleRateHz) },
    { asLive: true },
  )
  t.same(keysOf(cut), [60, 62])
  t.same(before(cut), before(await heard(voice, { asLive: true })))
})
