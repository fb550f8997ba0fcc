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

t.test('a header clears what the last one of its level set', async (t) => {
  t.same(parse('<global> a=1 <master> b=1 <group> c=1 <region> d=1 <master> <region> <curve> e=1 <global> <region>'), [
    { a: '1', b: '1', c: '1', d: '1' },
    { a: '1' },
    {},
  ])
})

t.test('includes that never end are refused', async (t) => {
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
