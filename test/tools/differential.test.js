// Random programs, run as JavaScript and as both cores. Unless the checked core stops, all three give the same number.
// SEED=7 tries other programs.
import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { translated } from '#test/translator.js'

const PROGRAMS = 100
const CALLS = 40
const INTS = [0, 1, 2, 3, 5, 7, -1, -2, -9, 31, 32, 33, 255, 46341, 65536, -65536, 2 ** 31 - 1, 1 - 2 ** 31]
const DOUBLES = [0.1, 0.5, -0.5, 1.5, -2.5, 3.75, 1e-9, 1e10, -1e15, 1e300, NaN, Infinity, -Infinity]

const random = new Random(Number(process.env.SEED ?? 1))
const pick = (choices) => choices[random.nextBits(20) % choices.length]
const literal = (values) => `(${pick(values)})`
/** Half are small, so that most runs get past their sums and indexes. */
const anInt = () => pick(pick([INTS, INTS.slice(0, 6)]))

/** Each returns the text of an expression of its type, nested no deeper than `depth`. */
function int(depth) {
  if (depth === 0) return pick(['a', 'b', 'n', `(${anInt()})`])
  const [i, d, c] = [int, double, condition].map((make) => () => make(depth - 1))
  // Constants alone may make a double or be refused, which dialect.test.js tries.
  const variable = () => `(${pick(['a', 'b', 'n'])} ${pick(['+', '-', '^'])} ${i()})`
  return pick([
    () => `(${i()} ${pick(['&', '|', '^', '>>'])} ${i()})`,
    () => `(${i()} ${pick(['+', '-', '*', '%', '<<', '>>>'])} ${variable()})`,
    () => `(${variable()} ${pick(['+', '-', '*', '<<', '||', '&&'])} ${i()})`,
    () => `(${pick(['-', '~'])}${variable()})`,
    () => `(${d()} | 0)`,
    () => `Math.${pick(['min', 'max', 'imul'])}(${i()}, ${i()})`,
    () => `Math.${pick(['abs', 'clz32'])}(${i()})`,
    () => `(${c()} ? ${i()} : ${i()})`,
    () => `${pick(['shorts', 'ints'])}[${i()} & ${pick([3, 3, 7])}]`,
    () => `(${pick(['n++', '--n'])})`,
  ])()
}

function double(depth) {
  if (depth === 0) return pick(['x', 'y', 'x', literal(DOUBLES.slice(0, 7))])
  const [i, d, c] = [int, double, condition].map((make) => () => make(depth - 1))
  const any = () => pick([i, d])()
  return pick([
    () => `(${d()} ${pick(['+', '-', '*'])} ${any()})`,
    () => `(${any()} ${pick(['+', '-', '*', '%'])} ${d()})`,
    // An Int has no -0, which only a division by it would show: docs/core.md owns up to that.
    () => `(${any()} / (${any()} + 0))`,
    () => `Math.${pick(['floor', 'ceil', 'round', 'sqrt', 'abs'])}(${d()})`,
    () => `Math.${pick(['min', 'max'])}(${d()}, ${any()})`,
    () => `(${c()} ? ${any()} : ${d()})`,
    () => `(${d()} || ${d()})`,
    () => `floats[${i()} & ${pick([3, 3, 7])}]`,
  ])()
}

function condition(depth) {
  const any = () => pick([int, double])(depth)
  return pick([
    () => `(${any()} ${pick(['<', '<=', '>', '>=', '===', '!=='])} ${any()})`,
    () => `!${any()}`,
    () => `(${any()} < ${any()} ${pick(['&&', '||'])} Number.isNaN(${double(depth)}))`,
  ])()
}

function statement() {
  return pick([
    () => `n ${pick(['=', '+=', '-=', '*=', '^=', '<<=', '>>='])} ${int(2)}`,
    () => `y ${pick(['=', '+=', '-=', '*='])} ${pick([int, double])(2)}`,
    () => `floats[b & 3] ${pick(['=', '+=', '*='])} ${double(2)}`,
    () => `${pick(['shorts', 'ints'])}[a & 3] ${pick(['=', '+=', '|='])} ${int(2)}`,
    () => `floats.fill(${double(1)}, ${int(1)}, ${int(0)})`,
    () => `${pick(['shorts', 'ints'])}.fill(${int(1)}, ${int(0)})`,
    () => `if (${condition(1)}) n = ${int(1)}`,
    () => `for (let k = 0; k < 3; k++) y += k * ${double(1)}`,
  ])()
}

const OPENING = 'let n: Int = 1, y = 0; '
  + 'const floats = new Float32Array(5), shorts = new Int16Array(5), ints = new Int32Array(5)'
const bodies = Array.from({ length: PROGRAMS }, () => {
  const result = pick([() => int(3), () => double(3), () => 'n + y + floats[1] + floats[4] + shorts[2] + ints[3]'])
  return [OPENING, statement(), statement(), `return ${result()}`].join('; ')
})
const { plain, shipped, checked } = await translated(bodies, ['shipped', 'checked'])

const counts = { agreed: 0, stopped: 0 }
const faults = []
bodies.forEach((body, n) => {
  for (let call = 0; call < CALLS; call++) {
    const values = [anInt(), anInt(), pick([...DOUBLES, 0, 2])]
    let found
    try {
      found = checked[n](...values)
    } catch ({ message }) {
      if (!message.includes(`probes.ts:${n + 1}: `)) return faults.push(`${body} with ${values}: ${message}`)
      counts.stopped++
      continue
    }
    const results = [plain[n](...values), shipped[n](...values), found]
    // A set takes NaN for NaN, and -0 for 0.
    if (new Set(results).size > 1) return faults.push(`${body} with ${values}: ${results.join(', ')}`)
    counts.agreed++
  }
})
t.same(faults, [])
t.ok(counts.agreed > (PROGRAMS * CALLS) / 2 && counts.stopped > 100, JSON.stringify(counts))
