import fc from 'fast-check'
import t from 'tap'
import { valueAt } from '#src/score/curve.js'
import { advance, historyOf, redo, undo } from '#src/score/edit-history.js'
import * as edit from '#src/score/edit.js'
import { EMPTY_SCORE } from '#src/score/score.js'

const note = (key, startSeconds, endSeconds, more) => ({
  key, startSeconds, endSeconds, force: 0.8, attack: 0.5, slurred: false, curves: {}, ...more,
})
const SUNG = { bendSemitones: { values: [-0.5, 0, 0.2, -0.2] }, effort: { values: [0.4, 0.8, 0.6, 0.2] } }
const LINE = [note(60, 1, 2, { curves: SUNG }), note(62, 2, 2.5, { slurred: true }), note(67, 3, 4)]

const choose = (notes, ...indexes) => ({ notes, chosen: new Set(indexes.map((index) => notes[index])) })
const brief = ({ notes }) => notes.map((n) => `${n.slurred ? '~' : ''}${n.key} ${n.startSeconds}-${n.endSeconds}`)
const by = (seconds) => (time) => time + seconds
function pitchAt(notes, seconds) {
  const sounding = notes.find((n) => n.startSeconds <= seconds && seconds < n.endSeconds)
  const place = (seconds - sounding.startSeconds) / (sounding.endSeconds - sounding.startSeconds)
  return sounding.key + valueAt(sounding.curves.bendSemitones, place)
}

t.test('a moved note keeps its expression, and the others stay as they are', async (t) => {
  const moved = edit.moveNotes(choose(LINE, 0), 3, by(4))
  t.same(brief(moved), ['62 2-2.5', '67 3-4', '63 5-6'], 'the slur from it has ended')
  t.equal(pitchAt(moved.notes, 5.6), 63.2)
  t.equal(moved.notes[1], LINE[2])
  t.same([...moved.chosen], [moved.notes[2]])
})

t.test('a group stops whole at the start and at the top key', async (t) => {
  t.same(brief(edit.moveNotes(choose(LINE, 0, 1), 100, by(-5))), ['125 0-1', '~127 1-1.5', '67 3-4'])
})

t.test('slurred notes share an edge, and no note is resized away', async (t) => {
  t.same(brief(edit.resizeNotes(choose(LINE, 0), 'endSeconds', by(0.25))), ['60 1-2.25', '~62 2.25-2.5', '67 3-4'])
  t.same(brief(edit.resizeNotes(choose(LINE, 1), 'startSeconds', by(-0.5))), ['60 1-1.5', '~62 1.5-2.5', '67 3-4'])
  t.same(brief(edit.resizeNotes(choose(LINE, 0), 'endSeconds', by(9))), ['60 1-2.47', '~62 2.47-2.5', '67 3-4'])
  t.equal(brief(edit.resizeNotes(choose(LINE, 2), 'endSeconds', by(-9)))[2], '67 3-3.03')
})

t.test('a split and a join leave the pitch of every moment', async (t) => {
  const split = edit.splitNotes(choose(LINE, 0), 1.625)
  t.same(brief(split).slice(0, 3), ['60 1-1.625', '60 1.625-2', '~62 2-2.5'])
  t.same(split.notes.slice(0, 2).map(({ force }) => force.toFixed(2)), ['0.80', '0.60'])
  const joined = edit.joinNotes(split)
  t.same(brief(joined), brief({ notes: LINE }))
  for (const { notes } of [split, joined]) {
    t.same([1.1, 1.3, 1.6, 1.7, 1.9].map((seconds) => pitchAt(notes, seconds)), [59.5, 60, 60.2, 60.2, 59.8])
  }
  t.same(brief(edit.splitNotes(choose(LINE, 2), 0)).slice(2), ['67 3-3.5', '67 3.5-4'], 'in half, from outside')
})

t.test('a join keeps a wobble, and mends a wrong octave', async (t) => {
  const curves = { bendSemitones: { values: [-0.25] } }
  const parts = [note(61, 0, 0.25, { curves }), note(60, 0.25, 1, { curves }), note(72, 1, 1.25, { curves })]
  const { notes } = edit.joinNotes(choose(parts, 0, 1, 2))
  t.same(brief({ notes }), ['60 0-1.25'])
  t.same([0.1, 0.5, 1.1].map((seconds) => pitchAt(notes, seconds)), [60.75, 59.75, 59.75])
  t.same(brief(edit.joinNotes(choose(LINE, 1))), ['60 1-2', '~67 2-4'], 'one note takes in the next')
})

t.test('force scales the effort', async (t) => {
  const [softer] = edit.setForce(choose(LINE, 0), () => 0.4).notes
  t.same([softer.force, ...softer.curves.effort.values].map((x) => +x.toFixed(6)), [0.4, 0.2, 0.4, 0.3, 0.1])
})

t.test('a slur closes the gap before it, and comes off again', async (t) => {
  const slurred = edit.toggleSlur(choose(LINE, 2))
  t.same(brief(slurred), ['60 1-2', '~62 2-3', '~67 3-4'])
  t.equal(brief(edit.toggleSlur(slurred))[2], '67 3-4')
})

t.test('adding and deleting keep the order, and the score grows to fit', async (t) => {
  t.same(brief(edit.deleteNotes(choose(LINE, 0, 2))), ['62 2-2.5'])
  const { notes } = edit.addNotes(choose(LINE), [note(50, 8, 9), note(55, 0, 1)])
  t.same(notes.map(({ key }) => key), [55, 60, 62, 67, 50])
  t.equal(edit.withTrackNotes({ ...EMPTY_SCORE, tracks: [{ name: '', notes: [] }] }, 0, notes).seconds, 9)
})

const EDITS = [
  (selection, x) => edit.moveNotes(selection, Math.round(30 * x), by(x)),
  (selection, x) => edit.resizeNotes(selection, 'startSeconds', by(x)),
  (selection, x) => edit.resizeNotes(selection, 'endSeconds', by(x)),
  (selection, x) => edit.splitNotes(selection, 2 + x),
  (selection, x) => edit.setForce(selection, (force) => force + x),
  edit.joinNotes,
  edit.toggleSlur,
  edit.deleteNotes,
]

t.test('with nothing chosen, no edit is a step to undo', async (t) => {
  const none = choose(LINE)
  for (const apply of EDITS) t.equal(apply(none, 1), none)
})

t.test('any run of edits leaves a playable track', async (t) => {
  const step = fc.tuple(fc.constantFrom(...EDITS), fc.integer({ min: -200, max: 200 }), fc.nat(255))
  const isSound = ({ values, places = [0] }) =>
    values.every(Number.isFinite) && places[0] === 0 && places.every((p, i) => p < 1 && !(p < places[i - 1]))
  const { counterexample } = fc.check(fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
    const notes = steps.reduce((notes, [apply, hundredths, mask]) => {
      const chosen = new Set(notes.filter((_, index) => mask & (1 << index)))
      return apply({ notes, chosen }, hundredths / 100).notes
    }, LINE)
    return notes.every((n, i) =>
      n.startSeconds >= (notes[i - 1]?.startSeconds ?? 0) && n.endSeconds > n.startSeconds &&
      n.key >= 0 && n.key <= 127 && n.force > 0 && n.force <= 1 && Object.values(n.curves).every(isSound))
  }), { numRuns: 2000 })
  t.equal(counterexample, null)
})

t.test('undo and redo walk the steps, and a new step drops what was undone', async (t) => {
  const history = advance(advance(historyOf('a'), 'b'), 'c')
  t.same([undo(history), undo(undo(undo(history))), redo(undo(history))].map((h) => h.present), ['b', 'a', 'c'])
  t.equal(redo(advance(undo(history), 'd')).present, 'd')
})
