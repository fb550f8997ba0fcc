// The editor's logic that needs no browser.
import fc from 'fast-check'
import t from 'tap'
import { MARKER_NAMES } from '#src/builder/analysis/markers.js'
import { keyLabel } from '#src/web/shared/format.js'
import { moveMarker } from '#src/web/editor/markers.js'
import { UnsavedEdits } from '#src/web/editor/unsaved-edits.js'
import { serveEditor } from '#src/node/editor/serve.js'
import { ask } from '#test/http.js'
import { buildInstrument } from '#test/page-fixtures.js'

const MARKERS = { startSeconds: 0.2, loopStartSeconds: 0.5, loopEndSeconds: 1.5, releaseSeconds: 2, endSeconds: 2.3 }
const RECORDING = { fromSeconds: 0, toSeconds: 2.5 }

t.test('markers stay in order and within the recording, however they are moved', async (t) => {
  const moves = fc.array(fc.tuple(fc.constantFrom(...MARKER_NAMES), fc.double({ min: -1, max: 4, noNaN: true })))
  t.doesNotThrow(() =>
    fc.assert(
      fc.property(moves, fc.constantFrom(2, null), (steps, releaseSeconds) => {
        const markers = steps.reduce((before, [name, seconds]) => moveMarker(before, name, seconds, RECORDING), {
          ...MARKERS,
          releaseSeconds,
        })
        const times = [0, ...MARKER_NAMES.flatMap((name) => markers[name] ?? []), 2.5]
        return (
          times.every((seconds, at) => at === 0 || seconds >= times[at - 1]) &&
          markers.loopStartSeconds - markers.startSeconds > 0.05
        )
      }),
    ),
  )
  t.same(moveMarker(MARKERS, 'loopStartSeconds', 1.7, RECORDING), {
    ...MARKERS,
    loopStartSeconds: 1.7,
    loopEndSeconds: 1.7,
  })
})

t.test('edits are undone by gestures, and a value that is put back is forgotten', async (t) => {
  const draft = new UnsavedEdits()
  draft.rebase([
    { id: 'a', pitchHz: 220, dynamics: 0.5 },
    { id: 'b', pitchHz: 440, dynamics: 0.5 },
  ])
  for (const dynamics of [0.6, 0.7]) draft.change('a', { dynamics })
  draft.settle()
  draft.change('b', { skip: true })
  draft.settle()
  t.equal(draft.undo(), 'b')
  t.same(draft.editedNotes, [{ id: 'a', edit: { dynamics: 0.7 } }])
  t.equal(draft.undo(), 'a')
  t.notOk(draft.canUndo)
  t.equal(draft.redo(), 'a')
  draft.change('a', { dynamics: 0.5 })
  draft.settle()
  t.same(draft.editedNotes, [])
  t.notOk(draft.canRedo)
})

t.test('the edit of a note that is away outlasts a save of the others', async (t) => {
  const draft = new UnsavedEdits()
  const notes = ['a', 'b'].map((id) => ({ id, pitchHz: 220, dynamics: 0.5 }))
  draft.rebase(notes)
  for (const { id } of notes) draft.change(id, { dynamics: 0.7 })
  draft.rebase(notes.slice(1))
  draft.forgetSaved()
  draft.rebase(notes)
  t.same(draft.editedNotes, [{ id: 'a', edit: { dynamics: 0.7 } }])
})

t.test('black notes are spelt for the key', async (t) => {
  const spelling = (tonic) => [61, 63, 66, 68, 70].map((key) => keyLabel(key, tonic)).join(' ')
  for (const tonic of ['Bb', 'bbm7', 'F', 'Db']) t.equal(spelling(tonic), 'D♭4 E♭4 G♭4 A♭4 B♭4', tonic)
  for (const tonic of ['A', 'B7', 'F#', 'G#m']) t.equal(spelling(tonic), 'C♯4 D♯4 F♯4 G♯4 A♯4', tonic)
  for (const tonic of [null, 'D', 'Gm']) t.equal(spelling(tonic), 'C♯4 E♭4 F♯4 A♭4 B♭4', String(tonic))
  t.equal(keyLabel(59, 'Bb'), 'B3')
})

t.test("the editor's routes", async (t) => {
  const { database } = await buildInstrument()
  const { url, close } = await serveEditor(database)
  t.teardown(close)
  const post = (route, message) => ask(url, `/api/${route}`, { message })
  const { notes } = (await ask(url, '/api/overview')).json
  const [note] = notes

  await t.test('draw both sounds with the fundamental at its pitch', async (t) => {
    for (const { json } of [
      await post('recording', { id: note.id }),
      await post('resynthesis', { id: note.id, edit: {} }),
    ]) {
      const { columns, shades, lowestHz, highestHz } = json.spectrogram
      const column = Buffer.from(shades, 'base64').filter((_, pixel) => pixel % columns === columns >> 1)
      const hzOf = (row) => highestHz * (lowestHz / highestHz) ** ((row + 0.5) / column.length)
      const low = Array.from(column, (shade, row) => (hzOf(row) < 1.5 * note.pitchHz ? shade : 0))
      const peakRow = (low.indexOf(Math.max(...low)) + low.lastIndexOf(Math.max(...low))) / 2
      t.ok(Math.abs(1200 * Math.log2(hzOf(peakRow) / 220)) < 50, `${hzOf(peakRow)} Hz`)
    }
  })

  await t.test('give a finite sound for a marker at either end of the recording', async (t) => {
    for (const name of MARKER_NAMES) {
      for (const seconds of [0, 2.5]) {
        const { status, json } = await post('resynthesis', {
          id: note.id,
          edit: moveMarker(note, name, seconds, RECORDING),
        })
        t.equal(status, 200, `${name} at ${seconds} ${json.error ?? ''}`)
        t.ok(new Float32Array(Uint8Array.from(Buffer.from(json.samples, 'base64')).buffer).every(Number.isFinite))
      }
    }
  })

  await t.test('refuse what is not an edit of one of its templates, and change nothing', async (t) => {
    t.equal((await post('recording', { id: '0:../other.wav:1' })).status, 422)
    t.equal((await post('save', { notes: [{ id: note.id, edit: { file: 'other.wav' } }] })).status, 400)
    for (const edit of [
      { loopEndSeconds: 0 },
      { endSeconds: 1e9, releaseSeconds: 1e8, loopEndSeconds: 1e7 },
      { startSeconds: 1e9 },
    ]) {
      t.not((await post('resynthesis', { id: note.id, edit })).status, 500, JSON.stringify(edit))
    }
    t.equal((await post('save', { notes: [{ id: note.id, edit: { loopEndSeconds: 0 } }] })).status, 422)
    t.equal((await post('save', { notes: notes.map(({ id }) => ({ id, edit: { skip: true } })) })).status, 422)
    t.same((await ask(url, '/api/overview')).json.notes, notes)
  })
})
