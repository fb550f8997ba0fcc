import t from 'tap'
import { bandPass } from '#src/builder/analysis/curves.js'
import { survey } from '#src/builder/analysis/survey.js'
import { centsOff, inTurn, noise, note } from '#test/recordings.js'

const notesIn = (sound) => survey(sound).findings.filter((result) => typeof result !== 'string')

function findsOne(t, sound, hz, withinCents, name) {
  const notes = notesIn(sound)
  t.equal(notes.length, 1, `${name}: one note`)
  t.ok(centsOff(notes[0].pitchHz, hz) < withinCents, `${name}: ${notes[0].pitchHz} Hz for ${hz}`)
}

t.test('the pitch is right within 2 cents from 27 to 2100 Hz', async (t) => {
  for (const hz of [27, 41.2, 113, 452, 1300, 2100]) findsOne(t, note({ hz }), hz, 2, 'rich')
  for (let hz = 27; hz <= 2100; hz *= 1.09) findsOne(t, note({ hz, levelsDb: [0], seconds: 0.6 }), hz, 2, 'pure')
  for (const rateHz of [8000, 96000]) findsOne(t, note({ hz: 220, rateHz, seconds: 0.5 }), 220, 2, `at ${rateHz} Hz`)
})

t.test('the octave survives what misleads a plain detector', async (t) => {
  findsOne(t, note({ hz: 110, levelsDb: [-90, 0, -3, -3, -6, -6, -9] }), 110, 2, 'no fundamental')
  findsOne(t, note({ hz: 330, levelsDb: [-14, -14, 0, -18, -18, -20, -24] }), 330, 2, 'a dominant third')
  const [string, ringing] = [note({ hz: 138.6 }), note({ hz: 73.4, db: -32, levelsDb: [0] })]
  findsOne(t, { ...string, samples: string.samples.map((x, n) => x + ringing.samples[n]) }, 138.6, 5, 'a string below')
})

t.test('vibrato, deep tremolo and a glide are each one note', async (t) => {
  const wave = (time) => Math.sin(2 * Math.PI * 5 * time)
  findsOne(t, note({ hz: 440, seconds: 2, cents: (time) => 60 * wave(time) }), 440, 15, 'vibrato')
  findsOne(t, note({ hz: 440, seconds: 2, swellDb: (time) => 7 * wave(time) }), 440, 2, 'tremolo')
  findsOne(t, note({ hz: 220, seconds: 2, cents: (time) => 100 * (time - 1) }), 220, 15, 'glide')
})

t.test('a long recording is cut at gaps, new plucks and slurs', async (t) => {
  const joined = { leadSeconds: 0, releaseSeconds: 0 }
  const takes = {
    gaps: [[220, 220, 147], (hz) => note({ hz, seconds: 0.5 }), 0.8],
    plucks: [[110, 110, 165], (hz) => note({ hz, seconds: 0.8, decayDb: 20, ...joined }), 0.8],
    slurs: [[262, 277, 392], (hz) => note({ hz, seconds: 0.8, ...joined }), 0.8],
  }
  for (const [name, [pitches, play, secondsEach]] of Object.entries(takes)) {
    const notes = notesIn(inTurn(...pitches.map(play)))
    t.same(
      notes.map(({ pitchHz }) => Math.round(pitchHz)),
      pitches,
      name,
    )
    t.ok(
      notes.every(({ fromSeconds }, i) => Math.abs(fromSeconds - i * secondsEach) < 0.11),
      `${name}: where they start`,
    )
  }
})

t.test('a quick slurred phrase is cut into its notes, in any register', async (t) => {
  const steps = [0, 2, 4, 5, 7, 4]
  for (const [hz, secondsEach] of [[49, 0.3], [262, 0.22], [1175, 0.22]]) {
    const cents = (time) => 100 * steps[Math.max(0, Math.min(5, Math.floor(time / secondsEach)))]
    const notes = notesIn(note({ hz, cents, seconds: 6 * secondsEach }))
    t.same(notes.map(({ pitchHz }) => Math.round(120 * Math.log2(pitchHz / hz)) / 10 + 0), steps, `from ${hz} Hz`)
    const errorsMs = notes.slice(1).map(({ fromSeconds }, i) => 1000 * (fromSeconds - 0.1 - (i + 1) * secondsEach))
    // A low note's pitch takes some periods to be heard.
    t.ok(errorsMs.every((ms) => Math.abs(ms) < 50 + 2000 / hz), `late by ${errorsMs.map(Math.round)} ms`)
  }
})

t.test('a low staccato of only a few periods is still a clear note', async (t) => {
  for (const hz of [31, 41.2, 55]) {
    const [found] = notesIn(note({ hz, seconds: 0.16, releaseSeconds: 0.1, decayDb: 40 }))
    t.ok(centsOff(found.pitchHz, hz) < 10 && found.periodicity > 0.85, `${hz} Hz: ${found.periodicity}`)
  }
})

t.test('what is not a note says why', async (t) => {
  t.match(survey(noise({ db: -85 })).findings, [/silent/])
  t.match(survey(noise({})).findings, [/noise/])
  t.same(notesIn(bandPass(noise({ seconds: 2 }), 20, 80)), [], 'rumble')
  t.match(survey(note({ hz: 440, seconds: 0.02, releaseSeconds: 0.01 })).findings, [/too short/])
})

t.test('a pluck is told from a blown note, even one that fades', async (t) => {
  t.equal(notesIn(note({ hz: 110, seconds: 2, decayDb: 6 }))[0].decays, true)
  t.equal(notesIn(note({ hz: 110 }))[0].decays, false)
  t.equal(notesIn(note({ hz: 220, seconds: 2, swellDb: (time) => -8 * Math.abs(time - 0.3) }))[0].decays, false)
})
