// The mapping from voice to messages, and what each kind of receiver is sent.
import t from 'tap'
import { mean } from '#src/dsp/math.js'
import { keyToHz } from '#src/dsp/units.js'
import { MODES, START_SECONDS, heard, keysOf, oneBreath, steps, syllables, voiceOf } from '#test/midi.js'

const waver = (seconds) => 0.4 * Math.sin(2 * Math.PI * 5 * seconds)
const swell = voiceOf(oneBreath(1.5, (s) => 60.2 + waver(s), { levelDb: (s) => -34 + 14 * s }))
const slurs = voiceOf([
  ...oneBreath(0.9, steps([60, 62, 64], 0.3)),
  { startSeconds: 1.3, endSeconds: 1.6, pitchHz: keyToHz(64) },
])
const ofKind = ({ messages }, kind) => messages.filter((message) => message.kind === kind)
const beforeFirstNote = ({ messages }) =>
  messages.slice(
    0,
    messages.findIndex(({ kind }) => kind === 0x90),
  )
const rises = (values) => values.length > 15 && values.at(-1) - values[0] > 30

for (const [mode, options] of MODES) {
  const hear = (voice, settings) => heard(voice, { ...options, ...settings })
  const errorCents = (receiver, pitchAt) =>
    100 *
    mean(
      Array.from({ length: 200 }, (_, i) => {
        const seconds = 0.4 + i / 200
        return Math.abs(receiver.pitchAt(START_SECONDS + seconds + (options.asLive ? 0.01 : 0)) - pitchAt(seconds))
      }),
    )

  t.test(`${mode}: key plus bend follows the voice, whatever the range, tuning and transposition`, async (t) => {
    for (const [settings, shift] of [
      [{}, 0],
      [{ bendRangeSemitones: 24 }, 0],
      [{ midiProfile: 'mpe' }, 0],
      [{ transposeSemitones: -12 }, -12],
      [{ tuningHz: 415.3 }, 1],
    ]) {
      const receiver = await hear(swell, settings)
      const cents = errorCents(receiver, (s) => 60.2 + shift + waver(s))
      t.ok(cents < 6, `${JSON.stringify(settings)}: ${cents.toFixed(1)} cents`)
    }
  })

  t.test(`${mode}: a scale puts the note in tune and keeps its vibrato`, async (t) => {
    const receiver = await hear(swell, { key: 'B', scale: 'pentatonic' })
    t.same(keysOf(receiver), [61])
    t.ok(errorCents(receiver, (s) => 61 + waver(s)) < 15)
  })

  t.test(`${mode}: soft and loud use most of the velocity range, in order`, async (t) => {
    const levelsDb = [-12, -20, -28, -38]
    const { notes } = await hear(
      voiceOf(
        syllables([57, 57, 57, 57], { everySeconds: 0.8, gapSeconds: 0.5, each: (i) => ({ levelDb: levelsDb[i] }) }),
      ),
    )
    const velocities = notes.map(({ velocity }) => velocity)
    t.ok(
      velocities.length === 4 && velocities.every((velocity, i) => i === 0 || velocity < velocities[i - 1]),
      `${velocities}`,
    )
    t.ok(velocities[0] - velocities[3] > 64)
  })

  t.test(`${mode}: paper sends polyphonic aftertouch, after a bend range that is closed by RPN null`, async (t) => {
    const receiver = await hear(swell, { midiChannel: 5, bendRangeSemitones: 7 })
    t.ok(
      rises(
        ofKind(receiver, 0xa0)
          .slice(0, -5)
          .map(({ data2 }) => data2),
      ),
    )
    t.same(
      beforeFirstNote(receiver).map(({ kind, data1, data2 }) => (kind === 0xe0 ? 'bend' : `${data1}=${data2}`)),
      ['101=0', '100=0', '6=7', '38=0', '101=127', '100=127', 'bend'],
    )
    t.ok(receiver.messages.every(({ channel }) => channel === 4))
    t.equal(receiver.channels[4].bend, 0, 'the bend ends centred')
  })

  for (const [midiProfile, controller, programs] of [
    ['gm', 11, [56]],
    ['wind', 2, []],
  ]) {
    t.test(`${mode}: ${midiProfile} sends CC ${controller}, before the note too, and restores it`, async (t) => {
      const receiver = await hear(swell, { midiProfile })
      t.ok(rises(receiver.controller(controller).slice(0, -6)))
      t.ok(beforeFirstNote(receiver).some(({ kind, data1 }) => kind === 0xb0 && data1 === controller))
      t.equal(receiver.controller(controller).at(-1), 127)
      t.same(
        ofKind(receiver, 0xc0).map(({ data1 }) => data1),
        programs,
      )
      t.same([...ofKind(receiver, 0xa0), ...ofKind(receiver, 0xd0)], [])
    })
  }

  t.test(`${mode}: wind overlaps slurred notes only, and the others never overlap`, async (t) => {
    const overlapsMs = ({ notes }) =>
      notes.slice(1).map((note, i) => Math.round(1000 * (notes[i].endSeconds - note.startSeconds)))
    const [first, second, repeated] = overlapsMs(await hear(slurs, { midiProfile: 'wind' }))
    t.ok(first >= 10 && first <= 20 && second >= 10 && repeated < 0, `${[first, second, repeated]}`)
    t.same(overlapsMs(await hear(slurs)).slice(0, 2), [0, 0])
  })

  t.test(`${mode}: mpe opens the lower zone and gives each note a member channel`, async (t) => {
    const receiver = await hear(slurs, { midiProfile: 'mpe' })
    t.same(
      receiver.messages.slice(0, 3).map(({ channel, data1, data2 }) => [channel, data1, data2]),
      [
        [0, 101, 0],
        [0, 100, 6],
        [0, 6, 15],
      ],
    )
    t.same(
      receiver.notes.map(({ channel }) => [channel, receiver.channels[channel].range]),
      [
        [1, 48],
        [2, 48],
        [3, 48],
        [4, 48],
      ],
    )
    t.same(
      beforeFirstNote(receiver)
        .slice(-3)
        .map(({ kind, data1 }) => (kind === 0xb0 ? data1 : kind)),
      [0xe0, 0xd0, 74],
    )
  })

  t.test(`${mode}: plain sends notes and nothing else`, async (t) => {
    const receiver = await hear(slurs, { midiProfile: 'plain' })
    t.same(keysOf(receiver), [60, 62, 64, 64])
    t.equal(receiver.messages.length, 8)
  })

  t.test(`${mode}: vowel, breathiness and roughness each move their own controller`, async (t) => {
    const changes = [{ vowel: 'u' }, { vowel: 'i' }, { vowel: 'u', breathiness: 0.8 }, { vowel: 'u', roughness: 0.5 }]
    const { messages } = await hear(
      voiceOf(syllables([57, 57, 57, 57], { everySeconds: 0.6, each: (i) => changes[i] })),
      { vowelCc: 16, breathinessCc: 17, roughnessCc: 18 },
    )
    const valueIn = (note, controller) =>
      messages.findLast(
        ({ kind, data1, timeSeconds }) => kind === 0xb0 && data1 === controller && timeSeconds < 0.7 + 0.6 * note,
      ).data2
    for (const note of [1, 2, 3]) {
      t.ok(
        valueIn(note, 15 + note) > valueIn(0, 15 + note) + 20,
        `CC ${15 + note}: ${valueIn(0, 15 + note)}, then ${valueIn(note, 15 + note)}`,
      )
    }
  })
}
