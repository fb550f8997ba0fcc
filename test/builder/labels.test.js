import fc from 'fast-check'
import t from 'tap'
import { labelNotes } from '#src/builder/labels.js'
import { readName } from '#src/builder/sources/names.js'
import { dropStrays } from '#src/builder/strays.js'

const USUAL = {
  pitchHz: 110,
  levelDb: -20,
  brightnessDb: -20,
  biteDb: -20,
  decays: true,
  periodicity: 1,
  soundingSeconds: 3,
}
const label = (files) =>
  labelNotes(Object.entries(files).map(([file, found]) => ({ file, finding: { ...USUAL, ...found } })))
const dynamicsOf = (files) => label(files).map(({ dynamics }) => dynamics)

t.test('names are read as libraries write them', async (t) => {
  t.match(readName('fetuccine/bb2_vl4_rr3.wav'), { key: 46, layer: 4, take: 3, family: 'fetuccine' })
  t.match(readName('Picked/BassC#2 mf.aif'), { key: 37, dynamics: 0.65, attack: 0.45 })
  t.match(readName('loud/F3_pp.wav'), { key: 53, dynamics: 0.15 })
  t.match(readName('ten_f_03.flac'), { key: undefined, dynamics: 0.85 })
  t.match(readName('Sax/As3.wav'), { key: 58, dynamics: undefined, attack: undefined, noise: false })
  t.equal(readName('constructor.wav').dynamics, undefined)
})

t.test('a note, a layer and a take are read back in any order, and any name gives labels in range', async (t) => {
  const SHARPS = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B']
  const numbers = fc.record({ key: fc.integer({ min: 12, max: 119 }), layer: fc.nat(127), take: fc.nat(20) })
  const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 })
  const gap = fc.constantFrom('_', ' ', '-', '.')
  const readsBack = fc.property(numbers, order, gap, ({ key, layer, take }, order, gap) => {
    const parts = ['Oboe', `${SHARPS[key % 12]}${Math.floor(key / 12) - 1}`, `vl${layer}`, `rr${take}`]
    const read = readName(`Long notes/${order.map((index) => parts[index]).join(gap)}.wav`)
    return read.key === key && read.layer === layer && read.take === take
  })
  t.doesNotThrow(() => fc.assert(readsBack, { seed: 1, numRuns: 500 }))
  const telling = fc.constantFrom('/', 'B', 'b', '♭', '4', 'ff', 'pop')
  const piece = fc.oneof(fc.string({ unit: 'grapheme', maxLength: 3 }), telling)
  const inRange = fc.property(fc.array(piece), (pieces) => {
    const { key = 0, dynamics = 0, attack = 0 } = readName(pieces.join(''))
    return Number.isInteger(key) && [dynamics, attack].every((label) => label >= 0 && label <= 1)
  })
  t.doesNotThrow(() => fc.assert(inRange, { seed: 1, numRuns: 500 }))
})

t.test('words win over the sound, and numbers are read within their family', async (t) => {
  t.same(dynamicsOf({ 'a_p.wav': { levelDb: -10 }, 'a_f.wav': { levelDb: -30 } }), [0.25, 0.85])
  t.same(dynamicsOf({ 'x/v1.wav': {}, 'x/v4.wav': {}, 'y/v1.wav': {}, 'y/v2.wav': {} }), [0.2, 0.9, 0.2, 0.9])
  t.same(dynamicsOf({ 'Soft Flute v1.wav': {}, 'Soft Flute v2.wav': {} }), [0.2, 0.9])
})

t.test('with no words, the sound decides', async (t) => {
  t.same(dynamicsOf({ 1: { levelDb: -10 }, 2: { levelDb: -30 }, 3: { levelDb: -29 } }), [0.9, 0.2, 0.2], 'by level')
  t.same(dynamicsOf({ 1: { brightnessDb: -30 }, 2: { brightnessDb: -15 } }), [0.2, 0.9], 'by brightness, if normalised')
  t.same(dynamicsOf({ 1: { levelDb: -10 }, 2: { levelDb: -25, pitchHz: 220 } }), [0.6, 0.6], 'one layer stays one')
  const [gentle, hard] = label({ 'one/E2.wav': { biteDb: -28 }, 'two/E2.wav': { biteDb: -15 } })
  t.ok(gentle.attack < hard.attack - 0.3)
})

t.test('numbered takes get equal labels, however they differ', async (t) => {
  const [first, second] = label({ 'A2_rr1.wav': {}, 'A2_rr2.wav': { levelDb: -15, biteDb: -8 } })
  t.same(first, second)
})

t.test('a ringing click is a stray, but a staccato or a pianissimo is not', async (t) => {
  const files = {
    'A2.wav': {},
    'B2.wav': {},
    'C3.wav': {},
    'D3.wav': {},
    'E2_short.wav': { soundingSeconds: 0.2 },
    'A2_soft.wav': { soundingSeconds: 0.2, levelDb: -45, periodicity: 0.8 },
    'staccato 1.wav': { soundingSeconds: 0.2 },
    'E3.wav': {},
    'F3.wav': {},
    'faint.wav': { levelDb: -45 },
    'key.wav': { soundingSeconds: 0.2 },
    'air.wav': { periodicity: 0.65 },
    'A2_release.wav': { soundingSeconds: 0.3 },
  }
  const kept = dropStrays(Object.entries(files).map(([file, found]) => ({ file, notes: [{ ...USUAL, ...found }] })))
  t.same(
    kept.filter(({ notes }) => notes.length === 0).map(({ file }) => file),
    ['key.wav', 'air.wav', 'A2_release.wav'],
  )
})
