import t from 'tap'
import { endsRight, f1, isRight, noteScorers } from '#tools/eval/notes.js'
import { syllables, voiceOf } from '#test/midi.js'

const note = (startSeconds, endSeconds, pitch) => ({ startSeconds, endSeconds, pitch })

t.test('a note counts once, within 50 ms and 50 cents', async (t) => {
  const labels = [note(0, 1, 60), note(1, 2, 62), note(2, 3, 64), note(3, 4, 65)]
  const found = [
    note(0.04, 0.85, 60.4),
    note(0.045, 1, 60),
    note(1.06, 2, 62),
    note(2, 3, 64.6),
    note(3, 3.7, 65),
    note(5, 6, 60),
  ]
  t.equal(f1(labels, found, isRight), 0.4)
  t.equal(f1(labels, found, endsRight), 0.2)
})

t.test('clean singing scores 1 against its own notes, and the keys alone know nothing of the bend', async (t) => {
  const notes = syllables([60.4, 62.4, 64.4, 65.4])
  // The labels are 20 cents over the singing, which is more than 50 over the keys.
  const labels = notes.map(({ startSeconds, endSeconds, pitchHz }) => [
    startSeconds,
    endSeconds,
    pitchHz * 2 ** (20 / 1200),
  ])
  for (const scorer of noteScorers) {
    t.same((await scorer.score(voiceOf(notes), labels)).slice(0, 5), [1, 1, 0, 1, 1], scorer.title)
  }
})
