import { join } from 'node:path'
import fc from 'fast-check'
import t from 'tap'
import { parseSfz } from '#src/builder/sources/sfz-parser.js'
import { listSfz } from '#src/node/builder/sfz-file.js'
import { UserError } from '#src/errors.js'
import { folderOf } from '#test/recordings.js'

const parse = (text, include = () => undefined) =>
  parseSfz(text, 'a.sfz', include).map((region) => Object.fromEntries(region))

t.test('a map as libraries write it', async (t) => {
  const folder = folderOf({
    'maps/main.sfz': [
      '\ufeff// a comment',
      '#define $EXT wav',
      '#define $EXTRA 90',
      '<control> default_path=..\\SAMPLES\\',
      '<global> loop_mode=no_loop /* sample=none.wav */',
      '#include "parts\\soft.txt"',
      '#include "lost.txt"',
      '<group> lovel=$EXTRA loop_mode=loop_continuous',
      '<region>sample=Big Horn f.$EXT key=c#4 loop_start=10 loop_end=99',
      '<region> sample=slices.wav offset=500 end=999 key=62 <region> sample=slices.wav end=499 key=60',
      '<region> sample=slices.wav offset=20 end=499 key=61',
      '<region> sample=gone.wav <region> sample=*sine <region> sample=off.wav trigger=release',
    ].join('\r\n'),
    'maps/parts/soft.txt': '<group> hivel=64\n<region> sample=p.$EXT pitch_keycenter=Bb3',
    ...Object.fromEntries(['p', 'big horn f', 'slices', 'off'].map((name) => [`Samples/${name}.wav`, ''])),
  })
  const { recordings, leftOut } = listSfz(join(folder, 'maps/main.sfz'))
  t.same(
    recordings.map(({ file }) => file.toLowerCase()),
    ['p', 'big horn f', 'slices'].map((name) => `../samples/${name}.wav`),
  )
  t.match(recordings[0].regions, [{ key: 58, velocity: 64 / 254, loop: null }])
  t.match(recordings[1].regions, [{ key: 61, velocity: 217 / 254, loop: { startFrame: 10, endFrame: 100 } }])
  t.same(
    recordings[2].regions.map(({ key, endFrame }) => [key, endFrame]),
    [
      [60, 500],
      [62, 1000],
    ],
  )
  t.match(
    leftOut.map(({ reason }) => reason),
    [/includes it/, /does not exist/, /generator/, /only on release/],
  )
})

/** Lists a map of empty files, a.wav to f.wav in Samples. */
function list(text, source) {
  const samples = [...'abcdef'].map((name) => [`Samples/${name}.wav`, ''])
  const listing = listSfz(join(folderOf({ 'a.sfz': text, ...Object.fromEntries(samples) }), 'a.sfz'), source)
  return { ...listing, names: listing.recordings.map(({ file }) => file.at(-5)).join('') }
}

t.test('the folder of the samples is found however it is written', async (t) => {
  for (const control of ['default_path=\\Samples\\', 'default_path=samples', 'prefix_sfz_path=Samples/']) {
    t.equal(list(`<control> ${control}\n<region> sample=a.wav`).names, 'a', control)
  }
})

t.test('a region that no key sounds is left out', async (t) => {
  const { names, leftOut } = list(`<control> default_path=Samples/ set_cc20=100
    <region> sample=a.wav end=-1 <region> sample=b.wav hikey=-1 on_locc64=127 <region> sample=c.wav key=-1
    <region> sample=d.wav locc64=64 <region> sample=e.wav locc20=64 <region> sample=f.wav locc1=64`)
  t.equal(names, 'ef')
  t.match(leftOut.map(({ reason }) => reason), [/silences/, /no key/, /no key/, /controller 64/])
})

t.test('offsets and tuning move the root, and cross-fades are layers', async (t) => {
  const { recordings } = list(`<control> default_path=Samples/ octave_offset=-1 note_offset=2
    <region> sample=a.wav key=c4 xfout_lovel=40 xfout_hivel=60
    <region> sample=b.wav pitch_keycenter=60 transpose=12 tune=-50 xfin_lovel=40 xfin_hivel=60
    <region> sample=c.wav xfin_locc1=0 xfin_hicc1=64 xfout_locc1=64 xfout_hicc1=128
    <region> sample=d.wav hivel=20 <region> sample=d.wav lovel=21 hivel=80`)
  t.same(recordings.map(({ regions: [{ key }] }) => key), [50, 38.5, undefined, undefined])
  t.same(recordings.map(({ regions: [{ velocity }] }) => Math.round(254 * velocity)), [50, 177, 128, 80])
})

t.test('of keyswitched articulations the default is taken, and the others can be chosen', async (t) => {
  const text = `<control> default_path=Samples/ <global> sw_lokey=c1 sw_hikey=f1 sw_default=d1
    <group> sw_last=c1 sw_label=Short notes <region> sample=a.wav
    <group> sw_last=26 sw_label=Sustain <region> sample=b.wav
    <group> sw_lolast=e1 sw_hilast=f1 <region> sample=c.wav
    <group> <region> sample=d.wav`
  t.match(list(text), {
    names: /^bd$/,
    warnings: ['Taking the articulation Sustain. --articulation can be "Short notes", E1, all.'],
    leftOut: [{ reason: /articulation "Short notes"/ }, { reason: /articulation E1/ }],
  })
  const namesFor = (articulation) => list(text, { articulation }).names
  t.same(['short NOTES', 'C1', '24', 'f1', 'all'].map(namesFor), ['ad', 'ad', 'ad', 'cd', 'abcd'])
  t.throws(() => namesFor('legato'), { name: 'UsageError', message: /no articulation "legato"\. Choose from "Short/ })
  t.equal(list(text.replace('sw_default=d1', '')).names, 'ad', 'with no default, the first')
  t.equal(list(text, { notes: [{ file: 'Samples/c.wav' }] }).names, 'bcd', "and what a recipe's entries name")
})

t.test('a header clears what the last one of its level set', async (t) => {
  t.same(parse('<global> a=1 <master> b=1 <group> c=1 <region> d=1 <master> <region> <curve> e=1 <global> <region>'), [
    { a: '1', b: '1', c: '1', d: '1' },
    { a: '1' },
    {},
  ])
})

t.test('a map that is too large once it is written out is refused', async (t) => {
  const wide = Array.from({ length: 5000 }, (_, i) => `op${i}=1`).join(' ')
  t.throws(() => parse(`<global> ${wide} ${'<region>'.repeat(3000)}`), { name: 'UserError', message: /opcodes/ })
  t.throws(() => parse('#include "a"'.repeat(40), () => '/'.repeat(1e6)), { name: 'UserError', message: /too much/ })
  t.throws(() => parse('#include "a"', () => '#include "a"'), { name: 'UserError', message: /includes itself/ })
})

t.test('any text parses, or is refused in words', async (t) => {
  const pieces = [
    '<region>',
    '<group>',
    '<',
    '=',
    ' ',
    '\n',
    'sample=',
    '$A',
    '#define $A ',
    '#include "x"',
    '/*',
    '*/',
    '//',
    '"',
  ]
  const texts = fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string()), { maxLength: 40 })
    .map((parts) => parts.join(''))
  const property = fc.property(texts, texts, (text, included) => {
    try {
      return Array.isArray(parse(text, () => included))
    } catch (error) {
      return error instanceof UserError
    }
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 500 }))
})
