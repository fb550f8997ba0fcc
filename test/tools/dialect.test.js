// Known ways in which AssemblyScript parts from JavaScript. Each one here agrees, is refused by the build at its line,
// or stops the checked core at its line. These are examples, and no proof: differential.test.js looks for others.
import t from 'tap'
import { translated } from '#test/translator.js'

const [MOST, LEAST] = [2 ** 31 - 1, -(2 ** 31)]
/** Each function is called with these as `a`, `b` and `x`. */
const ARGUMENTS = [MOST, 0, 2.5]
const FOUR = 'const v = new Float32Array(4);'
const DIGITS = 'return v[0] + 10 * v[1] + 100 * v[2] + 1000 * v[3]'
const SHARED = `
class Base { first = 1; constructor() { this.first += 1 } }
class Derived extends Base { second: number = this.first * 10 }
class Counter { count: Int = 0; next(): Int { return ++this.count } }`

const AGREEING = [
  'return 7 / 2', 'return 2 ** -1', 'let n = 7; n /= 2; return n', 'return a / b', 'return x % b', 'return -7 % 3',
  'return 100000 * 100000', 'const N = 100000; const area = N * N; return area', 'const n = 4294967296; return n * n',
  'const n = -0; return 1 / n', 'return 1 << 31', 'return 1 << 32', 'return (b > 0 ? 2 : 1) << 31', 'return ~a',
  'return (a + a) | 0', 'return (a + a + a) << 1', 'return Math.imul(a, a)', 'return 0x9e3779b1 | 0',
  'return -x | 0', 'return (x / b) | 0', 'return (x * 1e12) | 0', 'return -a >>> 1', 'return a >>> b',
  'return Math.round(-x)', 'return Math.max(b, x)', 'return Math.min(x, NaN)', 'return b || x', 'return NaN ? 1 : 2',
  ...['-1', '-9', '1, -1', '-3, -2', '3, 1', '2, 9', '0, -9', `${LEAST + 1}, ${MOST}`].map(
    (range) => `${FOUR} v.fill(1, ${range}); ${DIGITS}`),
  `${FOUR} v[3] = 1; v.copyWithin(1, 2); ${DIGITS}`, `${FOUR} v[0] = 0.1; v[0] += 0.2; return v[0]`,
  'const v = new Int16Array(1); v[0] = 40000; return v[0] * 4', `${FOUR} v[1]++; v[2]--; ${DIGITS}`,
  `${FOUR} let i: Int = 0; v[i++] = i; v[i] = i++; ${DIGITS}`, 'let n: Int = 1; n += n++ + n; return n',
  'const c = new Counter(); c.count += c.next(); return c.count', 'return new Derived().second',
  'return (x || 1) > 2 ? 1 : 0', 'return (a && x) - 1 ? 1 : 0', 'return (a ? 1 : 0) + (x ? 1 : 0) > 1 ? 1 : 0',
  'switch (x) { case 2: return 1; default: return 0 }',
]

const [OVERFLOW, BOUNDS] = ['an Int has overflowed', 'an index is out of bounds']
const STOPPED = [
  ...['a + 1', '-a - 2', 'a * a', '(a * a) | 0', '(a + a) / 2', '-(-a - 1)', 'Math.abs(-a - 1)', '-a >>> b'].map(
    (value) => [`return ${value}`, OVERFLOW]),
  ...['a++', '++a', 'a += 1', 'a *= 2', 'a = -a - 1; a--', 'a = -a; a -= 2', 'a = -1; a >>>= b'].map(
    (step) => [`${step}; return a`, OVERFLOW]),
  ['const c = new Counter(); c.count = a; c.count++; return c.count', OVERFLOW],
  ['return a % b', 'a remainder by 0'], ['a %= b; return a', 'a remainder by 0'],
  ['return x * 1e18 | 0', 'a number is too large'],
  [`${FOUR} return v[4]`, BOUNDS], [`${FOUR} return v[b - 1]`, BOUNDS], [`${FOUR} v[4] = 1; return 0`, BOUNDS],
  ['const v = new Int32Array(1); return v[1]', BOUNDS], ['const v = [1, 2]; return v[2]', BOUNDS],
  ['return new Float64Array(b - 1).length', 'an array cannot have this length'],
  [`${FOUR} v.copyWithin(2, 0); return 0`, 'offset is out of bounds'],
  [`${FOUR} v.set(new Float32Array(2), a); return 0`, 'offset is out of bounds'],
  ['const v = new Array<Int>(); return v.pop()!', 'Array is empty'],
  ['const c: Counter | null = b > 0 ? new Counter() : null; return c!.count', 'Unexpected .null.'],
]

const REFUSED = [
  ['return a >>> 0', 'no unsigned numbers'], ['const N = 32; a >>>= N; return a', 'no unsigned numbers'],
  ['return a % 0', 'remainder by 0'], ['return x as Int', 'a cast'], ['return a ?? b', 'no undefined'],
  ['return new Uint8Array(1)[0]', 'no other collection'], ['return new Array<Int>(2)[0]', 'not undefined'],
  ['return [10, 9].sort()[0]', 'as text'], ["return 'a'.length", 'no text'],
  ['for (const n of [1]) return n; return 0', 'loops that count'],
  [`${FOUR} v[b++] += 1; return b`, 'place twice'], [`${FOUR} return (v[0] = 0.1)`, 'as the array stores it'],
  ['const { count } = new Counter(); return count', 'for each field'],
  ['const c = new Counter(); const { count = 1 } = c; return count', 'plain names only'],
  ['const f = (n?: number): number => 1; return f()', 'Give it a default'],
]
/** AssemblyScript's own compiler refuses these. */
const ILL_TYPED = [
  'const FULL = 100; let level = FULL; level /= 8; return level', 'const list = [1, 2]; list[0] /= 2; return list[0]',
  `${FOUR} return v[x]`, 'return x << 1', 'for (let n = 0; n < 1; n += 0.5) x++; return x',
]

const bodies = [...STOPPED.map(([body]) => body), ...AGREEING]
const { plain, shipped, checked } = await translated(bodies, ['shipped', 'checked'], SHARED)
const messageOf = (promise) => promise.then(() => 'it compiled', ({ message }) => message)

t.test('these agree with JavaScript', async (t) => {
  for (let n = STOPPED.length; n < bodies.length; n++) {
    const [expected, ...found] = [plain, shipped, checked].map((functions) => functions[n](...ARGUMENTS))
    t.ok(found.every((value) => Object.is(value, expected)), `${bodies[n]}: ${found} against ${expected}`)
  }
})

t.test('these stop the checked core at their line', async (t) => {
  STOPPED.forEach(([body, reason], n) => {
    t.throws(() => checked[n](...ARGUMENTS), new RegExp(`probes\\.ts:${n + 1}: ${reason}`), body)
  })
})

t.test('these are refused at their line', async (t) => {
  const message = await messageOf(translated(REFUSED.map(([body]) => body), ['shipped'], `${SHARED}\nnew Base()`))
  REFUSED.forEach(([body, reason], n) => t.match(message, new RegExp(`probes\\.ts:${n + 1}: .*${reason}`), body))
  t.match(message, new RegExp(`probes\\.ts:${REFUSED.length + 5}: the core would not run this`))
  const errors = await messageOf(translated(ILL_TYPED, ['shipped']))
  ILL_TYPED.forEach((body, n) => t.match(errors, `probes.ts(${n + 1},`, body))
})
