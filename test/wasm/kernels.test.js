// The kernels whose callers' tests compare them with no plain version.
import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { FlowKernel } from '#src/wasm/generated/flow.js'
import { HarmonicsKernel } from '#src/wasm/generated/harmonics.js'
import { InversionKernel } from '#src/wasm/generated/inversion.js'
import { MorphKernel } from '#src/wasm/generated/morph.js'
import { largest, under } from '#test/hearing.js'

const ROOM_BYTES = 2 ** 16
const random = new Random(5)

function filled(array, valueAt = () => random.nextSigned()) {
  array.set(Array.from(array, (_, n) => valueAt(n)))
  return array
}

const places = (...arrays) => arrays.map(({ byteOffset }) => byteOffset)
const gapFrom = (array, plainAt) => largest(Array.from(array, (value, n) => Math.abs(value - plainAt(n))))
const lineAt = (values, place) => values[place | 0] + (place % 1) * (values[(place | 0) + 1] - values[place | 0])

t.test('harmonics: their power and their phasors, for a count that is no multiple of four', async (t) => {
  const [kernel, count] = [new HarmonicsKernel(ROOM_BYTES), 253]
  const levelsDb = filled(kernel.floats(255), () => -60 * random.next())
  const phases = filled(kernel.shorts(255), (k) => 257 * k - 32768)
  const [real, imag] = [filled(kernel.floats(255)), filled(kernel.floats(255))]
  const power = levelsDb.subarray(0, count).reduce((sum, db) => sum + 10 ** (db / 10), 0)
  under(t, Math.abs(kernel.totalPower(levelsDb.byteOffset, count) / power - 1), 1e-5, 'power')

  kernel.toPhasors(...places(levelsDb, phases), count, 2, 3, 0.01, ...places(real, imag))
  const plain = (wave) => (k) =>
    k < count ? 2 * Math.min(1, 3 - 0.01 * k) * 10 ** (levelsDb[k] / 20) * wave((Math.PI * phases[k]) / 32768) : 0
  under(t, Math.max(gapFrom(real, plain(Math.cos)), gapFrom(imag, plain(Math.sin))), 2e-5, 'phasors')
})

t.test('flow: one step, with places that lie beyond both ends', async (t) => {
  const [kernel, points, leastWeight, damping] = [new FlowKernel(ROOM_BYTES), 32, 0.5, 0.25]
  const [still, moving, flow, ...scratch] = Array.from({ length: 6 }, () => kernel.floats(points + 4))
  for (const curve of [still, moving, flow]) filled(curve, () => 4 * random.nextSigned())
  const within = (place) => Math.max(2, Math.min(points + 1, place))
  const warped = Array.from(flow, (_, i) => lineAt(moving, within(within(i) + flow[within(i)])))
  const ballots = Array.from(flow, (move, i) => {
    const gradient = (still[i + 1] - still[i - 1] + warped[i + 1] - warped[i - 1]) / 4, gap = still[i] - warped[i]
    const weight = gradient ** 2 + leastWeight + damping * gap ** 2
    return i === within(i) ? [weight * move + gradient * gap, weight] : [0, 0]
  })
  const sumAround = (i, part) => ballots.slice(i - 2, i + 3).reduce((sum, ballot) => sum + ballot[part], 0)
  kernel.refine(...places(still, moving, flow, ...scratch), points, leastWeight, damping)
  under(t, gapFrom(flow, (i) => sumAround(within(i), 0) / sumAround(within(i), 1)), 1e-4, 'points')
})

t.test('stretch: a spectrum read between its bins', async (t) => {
  const kernel = new MorphKernel(ROOM_BYTES)
  const [real, imag] = [filled(kernel.floats(64)), filled(kernel.floats(64))]
  const [newReal, newImag, sizes] = [kernel.floats(40), kernel.floats(40), filled(kernel.floats(40))]
  const gains = sizes.slice(), plain = (part) => (bin) => 3 * gains[bin] * lineAt(part, 1.37 * bin)
  kernel.stretch(...places(real, imag), 1.37, 3, 40, ...places(newReal, newImag, sizes))
  under(t, Math.max(gapFrom(newReal, plain(real)), gapFrom(newImag, plain(imag))), 1e-4, 'parts')
  under(t, gapFrom(sizes, (bin) => Math.hypot(newReal[bin], newImag[bin])), 1e-5, 'magnitudes')
})

t.test('inversion: windowing, imposing magnitudes, and replacing a frame', async (t) => {
  const [kernel, count] = [new InversionKernel(ROOM_BYTES), 40]
  const [a, b, c, d] = Array.from({ length: 4 }, () => filled(kernel.floats(count)))
  kernel.applyWindow(...places(a, b), count, c.byteOffset)
  under(t, gapFrom(c, (n) => a[n] * b[n]), 1e-6, 'window')

  const [real, imag] = [a.slice(), b.slice()], scaled = (part) => (n) => (d[n] * part[n]) / Math.hypot(real[n], imag[n])
  kernel.impose(...places(a, b, d), count)
  under(t, Math.max(gapFrom(a, scaled(real)), gapFrom(b, scaled(imag))), 1e-6, 'impose')

  const [given, sum] = [c.slice(), d.slice()]
  kernel.replace(...places(a, b), count, ...places(c, d))
  under(t, gapFrom(d, (n) => sum[n] - given[n] + a[n] * b[n]), 1e-6, 'sum')
  under(t, gapFrom(c, (n) => a[n] * b[n]), 1e-6, 'given')
})
