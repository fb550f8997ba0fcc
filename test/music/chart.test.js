import fc from 'fast-check'
import t from 'tap'
import { changesOf } from '#src/music/changes.js'
import { parseChart } from '#src/music/chart.js'
import { scaleMask } from '#src/music/key.js'
import { parseRoot } from '#src/music/scale.js'
import { TimedChanges } from '#src/score/changes.js'

const NO_KEY = { key: null, scale: null }
const chartOf = (text, beatCount) => parseChart(text, 'The chart', beatCount)
const timed = (text, beatCount) =>
  chartOf(text, beatCount).chords.map(({ bar, symbol }) => `${bar}:${symbol}`).join(' ')

t.test('a chart is read however it is laid out', async (t) => {
  for (const text of [
    '| Dm7 G7 | Cmaj7 | % |',
    'Dm7 G7|Cmaj7|%',
    '4/4 | Dm7 (G7) | Cmaj7 | % ||',
    '|4/4 Dm7 G7 |: Cmaj7 :|',
    '\uFEFF# Tune\r\n\r\n[A] |Dm7\tG7 |\r\n| Cmaj7 | % |]  # home\r\n',
    'Café Society\n(Medium swing, 4/4)\nKey: Bb\n\nA\nVerse 1 | Dm7, G7 | Cmaj7 | ./. |\nAm I blue, a little',
    '(A) │ Dm7/ G7/ │ Cmaj7 //// │ 𝄎 𝄂',
    'Last time: | Dm7\u00a0G7 |\n[Tag 2]: | Cmaj7 | x2',
    'Intro: || Dm7 / G7 / |\r Cmaj7 . . . | % ||',
  ]) {
    t.equal(timed(text), '0:Dm7 0.5:G7 1:Cmaj7 2:Cmaj7', JSON.stringify(text))
  }
  t.equal(timed('| F# / / C7(b9, #11) | N.C. |'), '0:F# 0.75:C7(b9, #11) 1:N.C.')
  t.equal(timed('| E |: C | G :|\n|: F :|: D:| A |'), '0:E 1:C 2:G 3:C 4:G 5:F 6:F 7:D 8:D 9:A')
  for (const times of ['x3', '3x', '(×3)']) t.equal(timed(`| E |: C :| ${times}\n| A |`), '0:E 1:C 2:C 3:C 4:A')
  t.equal(timed('| C7 (b9) | F7 (#11) (Bb7) |'), '0:C7 (b9) 1:F7 (#11) 1.5:Bb7')
  t.equal(chartOf('| C / G |', 3).chords[1].bar, 2 / 3)
})

t.test('repeats and numbered endings are written out', async (t) => {
  const order = (text) => chartOf(text).chords.map(({ symbol }) => symbol).join(' ')
  for (const text of [
    '| E |: C | D |1. G :|2. F | A |',
    '| E ||: C | D |1 G :||2 F | A ||',
    '| E | : C | D | [1 G : | [2 F | A |',
    '| E 𝄆 C | D | (1) G 𝄇 (2) F | A |',
    '| E |\n|: C | D |\n1. | G :|\n2. | F | A |',
    '| E |: C | D |\n[1.] G |\n[2.] F | A |',
    '| E |: C | D | 1st G :| 2nd F | A |',
    '| E |: C | D |1.G :|2.F | A |',
  ]) {
    t.equal(order(text), 'E C D G C D F A', text)
  }
  t.equal(order('|: C |1,2. G | D :|3. F |: A |1. % :|2. E |'), 'C G D C G D C F A A A E')
  t.equal(order('| C |1. G :|2. D :|3. F |'), 'C G C D C F')
  t.equal(order('|: E |\n| C | G | (2x)\n| A :|'), 'E C G C G A E C G C G A')
  t.equal(order('|: C :| |: G :|'), 'C C G G')
})

t.test('a bar that is left empty holds its chord', async (t) => {
  t.equal(timed('| C |   | F | |\n|: G |  :| (N.C.) |'), '0:C 2:F 4:G 6:G 8:N.C.')
  t.equal(timed('A | D | E'), '0:A 1:D 2:E')
})

t.test('an error names the line, the bar and the cause', async (t) => {
  for (const [text, message] of [
    ['| C | F |\n| G7 | Cmag7 |', 'The chart, line 2, bar 4: "Cmag7" is not a chord'],
    ['| C F G |', 'line 1, bar 1: 3 chords do not share 4 beats evenly'],
    ['| % | C |', 'line 1, bar 1: % has no chord before it'],
    ['| Cm7 |\nFm7 Gmag7', 'line 2: "Fm7 Gmag7" has no bar lines'],
    ['[Chorus] x2\n| Cm7 |', 'line 1: "[Chorus] x2" has no bar lines'],
    ['3/4 | C |', 'line 1: it is in 3/4, and the meter that is set has 4 beats'],
    ['Time: 6/8\n| C |', 'line 1: it is in 6/8'],
    ['A | C | F |\n  | G | C |', 'line 1: A could be a label or a chord'],
    ['| C | F |\nD.C. al Fine', 'line 2: jumps such as D.C.'],
    ['|: C |1. G :|3. F |', 'line 1, bar 3: endings are numbered in turn'],
    ['1 | C | F |\n3 | G | C |', 'line 2, bar 3: endings are numbered in turn'],
    ['|: C |1. G |', 'line 1, bar 2: endings are numbered in turn'],
    ['|: C |1. G :| F |', 'line 1, bar 2: :| needs a |: before it, or the next ending'],
    [`|: ${'C | '.repeat(999)} C :| x32`, 'passes 10000 bars'],
    [`| ${'C '.repeat(4000)} | % | % |`, 'line 1, bar 3: it passes 10000 chords'],
    ['|: C :| x999', 'from 1 to 32 times'],
    ['# nothing\n', 'has no chords'],
    ['| C '.repeat(30000), 'is over 100000 characters'],
  ]) {
    t.throws(() => chartOf(text), { name: 'UserError', message })
  }
})

t.test('any run of signs is either refused, or a chart with a chord on its first beat', async (t) => {
  const sign = fc.constantFrom(...'C G7 | | | |: :| || 1. 2. 1,2. % / x3 [A] \n 4/4 N.C. :'.split(' '))
  let readCount = 0
  const holds = (signs) => {
    try {
      const { chords, barCount } = chartOf(`| C ${signs.join(' ')}`)
      readCount++
      return chords[0].bar === 0 && chords.every(({ bar }, i) => bar < (chords[i + 1]?.bar ?? barCount))
    } catch (error) {
      return error.name === 'UserError'
    }
  }
  t.doesNotThrow(() => fc.assert(fc.property(fc.array(sign, { maxLength: 12 }), holds), { seed: 1, numRuns: 3000 }))
  t.ok(readCount > 500)
})

t.test("each chord's scale suits its neighbours", async (t) => {
  for (const [text, scales, settings = NO_KEY] of [
    ['| Dm7 | G7 | Cmaj7 |', 'dorian mixolydian major'],
    ['| C | Am | F | G |', 'major minor lydian mixolydian'],
    ['| Bø7 | E7b9 | Am |', 'locrian phrygian-dominant minor'],
    ['| G7alt | C°7 |', 'altered diminished'],
    ['| Gm | D7 | Gm | Cm |', 'minor phrygian-dominant minor dorian'],
    ['| C | Cm |', 'major dorian'],
    ['| Em |', 'phrygian', { key: 'C', scale: null }],
  ]) {
    const chart = chartOf(text)
    const changeAt = changesOf(chart, settings)
    t.same(
      chart.chords.map(({ bar }) => changeAt(bar).allowedNotes),
      scales.split(' ').map((name, i) => scaleMask(parseRoot(chart.chords[i].symbol).pitchClass, name)),
      text,
    )
  }
})

t.test('the chart repeats both ways from the downbeat, and a held note may anticipate a change', async (t) => {
  const time = { tempo: [{ seconds: 1, beat: 0, bpm: 120 }], meter: { count: 4, unit: 4 } }
  const changes = new TimedChanges(changesOf(chartOf('| Dm7 G7 | C |'), NO_KEY), time)
  t.same([0, 1, 1.99, 2, 3, 5, 6.5].map((seconds) => changes.at(seconds).symbol).join(' '), 'C Dm7 Dm7 G7 C Dm7 G7')
  t.equal(changes.under({ startSeconds: 2.75, endSeconds: 2.98 }).symbol, 'G7')
  t.equal(changes.under({ startSeconds: 2.75, endSeconds: 4 }).symbol, 'C')
})
