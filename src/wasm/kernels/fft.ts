// A real FFT: a Stockham transform of half the size, four lanes at a time.
// It works on quads: a vector of four real parts, and then their imaginary parts. As two arrays they would take twice
// the addresses, more than V8 has registers for, and more streams than the cache has ways.
import { reversed } from './shared/vector'

const QUAD_BYTES = 32
/** For each quad of a quarter, `twiddles` holds three: the turns by one, two and three times its angles. */
const TWIDDLES_PER_QUAD = 3

/** The first radix-4 pass, whose butterflies lie side by side, so that its results must be transposed. */
function firstPass(from: i32, to: i32, twiddles: i32, quarter: i32): void {
  for (let a = from, out = to, w = twiddles; a < from + quarter; a += QUAD_BYTES) {
    const b = a + quarter, c = b + quarter, d = c + quarter
    const sumR = f32x4.add(realAt(a), realAt(c)), gapR = f32x4.sub(realAt(a), realAt(c))
    const sumI = f32x4.add(imagAt(a), imagAt(c)), gapI = f32x4.sub(imagAt(a), imagAt(c))
    const oddSumR = f32x4.add(realAt(b), realAt(d)), oddGapR = f32x4.sub(realAt(b), realAt(d))
    const oddSumI = f32x4.add(imagAt(b), imagAt(d)), oddGapI = f32x4.sub(imagAt(b), imagAt(d))
    const r1 = f32x4.add(gapR, oddGapI), i1 = f32x4.sub(gapI, oddGapR), c1 = v128.load(w), s1 = v128.load(w, 16)
    const r2 = f32x4.sub(sumR, oddSumR), i2 = f32x4.sub(sumI, oddSumI), c2 = v128.load(w, 32), s2 = v128.load(w, 48)
    const r3 = f32x4.sub(gapR, oddGapI), i3 = f32x4.add(gapI, oddGapR), c3 = v128.load(w, 64), s3 = v128.load(w, 80)
    const r0 = f32x4.add(sumR, oddSumR), i0 = f32x4.add(sumI, oddSumI)
    storeTransposed(out, r0, realOf(r1, i1, c1, s1), realOf(r2, i2, c2, s2), realOf(r3, i3, c3, s3))
    storeTransposed(out + 16, i0, imagOf(r1, i1, c1, s1), imagOf(r2, i2, c2, s2), imagOf(r3, i3, c3, s3))
    out += 4 * QUAD_BYTES
    w += TWIDDLES_PER_QUAD * QUAD_BYTES
  }
}

/**
 * A later radix-4 pass: `stride` bytes of butterflies share each twiddle. The butterfly is written out again, since a
 * function could hand back its eight results only through memory.
 */
function pass(from: i32, to: i32, twiddles: i32, quarter: i32, stride: i32): void {
  for (let p = 0; p < quarter; p += stride) {
    const w = twiddles + TWIDDLES_PER_QUAD * p
    const c1 = v128.load32_splat(w), s1 = v128.load32_splat(w, 16), c2 = v128.load32_splat(w, 32)
    const s2 = v128.load32_splat(w, 48), c3 = v128.load32_splat(w, 64), s3 = v128.load32_splat(w, 80)
    for (let a = from + p, end = a + stride, out = to + 4 * p; a < end; a += QUAD_BYTES, out += QUAD_BYTES) {
      const b = a + quarter, c = b + quarter, d = c + quarter
      const ar = realAt(a), ai = imagAt(a), cr = realAt(c), ci = imagAt(c)
      const sumR = f32x4.add(ar, cr), gapR = f32x4.sub(ar, cr), sumI = f32x4.add(ai, ci), gapI = f32x4.sub(ai, ci)
      const br = realAt(b), bi = imagAt(b), dr = realAt(d), di = imagAt(d)
      const oddSumR = f32x4.add(br, dr), oddGapR = f32x4.sub(br, dr)
      const oddSumI = f32x4.add(bi, di), oddGapI = f32x4.sub(bi, di)
      storeQuad(out, f32x4.add(sumR, oddSumR), f32x4.add(sumI, oddSumI))
      storeTurned(out + stride, f32x4.add(gapR, oddGapI), f32x4.sub(gapI, oddGapR), c1, s1)
      storeTurned(out + 2 * stride, f32x4.sub(sumR, oddSumR), f32x4.sub(sumI, oddSumI), c2, s2)
      storeTurned(out + 3 * stride, f32x4.sub(gapR, oddGapI), f32x4.add(gapI, oddGapR), c3, s3)
    }
  }
}

/** The last pass of a transform whose size is a power of four. It needs no twiddles, and works in place. */
function lastFour(at: i32, quarter: i32): void {
  for (let a = at; a < at + quarter; a += QUAD_BYTES) {
    const b = a + quarter, c = b + quarter, d = c + quarter
    const sumR = f32x4.add(realAt(a), realAt(c)), gapR = f32x4.sub(realAt(a), realAt(c))
    const sumI = f32x4.add(imagAt(a), imagAt(c)), gapI = f32x4.sub(imagAt(a), imagAt(c))
    const oddSumR = f32x4.add(realAt(b), realAt(d)), oddGapR = f32x4.sub(realAt(b), realAt(d))
    const oddSumI = f32x4.add(imagAt(b), imagAt(d)), oddGapI = f32x4.sub(imagAt(b), imagAt(d))
    storeQuad(a, f32x4.add(sumR, oddSumR), f32x4.add(sumI, oddSumI))
    storeQuad(b, f32x4.add(gapR, oddGapI), f32x4.sub(gapI, oddGapR))
    storeQuad(c, f32x4.sub(sumR, oddSumR), f32x4.sub(sumI, oddSumI))
    storeQuad(d, f32x4.sub(gapR, oddGapI), f32x4.add(gapI, oddGapR))
  }
}

/** The last pass of any other. */
function lastTwo(at: i32, half: i32): void {
  for (let a = at; a < at + half; a += QUAD_BYTES) {
    const b = a + half, ar = realAt(a), ai = imagAt(a), br = realAt(b), bi = imagAt(b)
    storeQuad(a, f32x4.add(ar, br), f32x4.add(ai, bi))
    storeQuad(b, f32x4.sub(ar, br), f32x4.sub(ai, bi))
  }
}

/** Transforms the `bytes` of quads at `work`, which has room for as many again. Returns where the result is. */
function transform(work: i32, twiddles: i32, bytes: i32): i32 {
  const quarter = bytes >> 2
  let from = work + bytes, to = work, stride = QUAD_BYTES
  firstPass(to, from, twiddles, quarter)
  for (; stride < quarter; stride *= 4) {
    pass(from, to, twiddles, quarter, stride)
    const done = to
    to = from
    from = done
  }
  if (stride === quarter) lastFour(from, quarter)
  else lastTwo(from, stride)
  return from
}

/** `turns` holds the quads that join the transforms of the even and the odd samples. */
export function forward(samples: i32, real: i32, imag: i32, work: i32, twiddles: i32, turns: i32, size: i32): void {
  const bytes = 4 * size, lastBin = 2 * size, half = f32x4.splat(0.5)
  for (let n = 0; n < bytes; n += QUAD_BYTES) {
    const a = v128.load(samples + n), b = v128.load(samples + n, 16)
    storeQuad(work + n, f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7))
  }
  const z = transform(work, twiddles, bytes)
  // Four bins' mirror images lie in two quads. That of bin 0 is itself.
  let aboveR = realAt(z), aboveI = imagAt(z)
  for (let k = 0; k < size; k += 16) {
    const below = z + bytes - QUAD_BYTES - 2 * k, mirror = lastBin - k - 12
    const ar = realAt(z + 2 * k), ai = imagAt(z + 2 * k), belowR = realAt(below), belowI = imagAt(below)
    const br = straddle(aboveR, belowR), bi = straddle(aboveI, belowI)
    const evenR = f32x4.add(ar, br), evenI = f32x4.sub(ai, bi), oddR = f32x4.add(ai, bi), oddI = f32x4.sub(br, ar)
    const c = realAt(turns + 2 * k), s = imagAt(turns + 2 * k)
    const turnedR = realOf(oddR, oddI, c, s), turnedI = imagOf(oddR, oddI, c, s)
    v128.store(real + k, f32x4.mul(half, f32x4.add(evenR, turnedR)))
    v128.store(imag + k, f32x4.mul(half, f32x4.add(evenI, turnedI)))
    v128.store(real + mirror, reversed(f32x4.mul(half, f32x4.sub(evenR, turnedR))))
    v128.store(imag + mirror, reversed(f32x4.mul(half, f32x4.sub(turnedI, evenI))))
    aboveR = belowR
    aboveI = belowI
  }
  store<f32>(real + size, f32x4.extract_lane(aboveR, 0))
  store<f32>(imag + size, -f32x4.extract_lane(aboveI, 0))
}

/** Runs the forward transform with real and imaginary parts exchanged, which inverts it. */
export function inverse(samples: i32, real: i32, imag: i32, work: i32, twiddles: i32, turns: i32, size: i32): void {
  const bytes = 4 * size, lastBin = 2 * size, scale = f32x4.splat(1 / <f32>size)
  // The middle bin is its own mirror image.
  let lastR = f32x4.splat(2 * load<f32>(real + size)), lastI = f32x4.splat(-2 * load<f32>(imag + size))
  for (let k = size - 16; k >= 0; k -= 16) {
    const mirror = lastBin - k - 12, ar = v128.load(real + k), ai = v128.load(imag + k)
    const br = reversed(v128.load(real + mirror)), bi = reversed(v128.load(imag + mirror))
    const evenR = f32x4.add(ar, br), evenI = f32x4.sub(ai, bi), turnedR = f32x4.sub(ar, br), turnedI = f32x4.add(ai, bi)
    const c = realAt(turns + 2 * k), s = f32x4.neg(imagAt(turns + 2 * k))
    const oddR = realOf(turnedR, turnedI, c, s), oddI = imagOf(turnedR, turnedI, c, s)
    const mirrorR = f32x4.add(evenR, oddI), mirrorI = f32x4.sub(oddR, evenI)
    storeQuad(work + 2 * k, f32x4.add(evenI, oddR), f32x4.sub(evenR, oddI))
    storeQuad(work + bytes - QUAD_BYTES - 2 * k, straddle(lastI, mirrorI), straddle(lastR, mirrorR))
    lastR = mirrorR
    lastI = mirrorI
  }
  // The first bin and the last have no imaginary parts, whatever `imag` holds.
  store<f32>(work, load<f32>(real) - load<f32>(real + lastBin))
  store<f32>(work, load<f32>(real) + load<f32>(real + lastBin), 16)
  const z = transform(work, twiddles, bytes)
  for (let n = 0; n < bytes; n += QUAD_BYTES) {
    const even = f32x4.mul(scale, imagAt(z + n)), odd = f32x4.mul(scale, realAt(z + n))
    v128.store(samples + n, f32x4.shuffle(even, odd, 0, 4, 1, 5))
    v128.store(samples + n, f32x4.shuffle(even, odd, 2, 6, 3, 7), 16)
  }
}

function realAt(quad: i32): v128 {
  return v128.load(quad)
}

function imagAt(quad: i32): v128 {
  return v128.load(quad, 16)
}

function storeQuad(quad: i32, re: v128, im: v128): void {
  v128.store(quad, re)
  v128.store(quad, im, 16)
}

/** The first lane of one vector, and then the last three of another, backward. */
function straddle(first: v128, rest: v128): v128 {
  return f32x4.shuffle(first, rest, 0, 7, 6, 5)
}

function realOf(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin))
}

function imagOf(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos))
}

function storeTurned(quad: i32, re: v128, im: v128, cos: v128, sin: v128): void {
  storeQuad(quad, realOf(re, im, cos, sin), imagOf(re, im, cos, sin))
}

/** Writes one part of four quads in a row. */
function storeTransposed(to: i32, a: v128, b: v128, c: v128, d: v128): void {
  const lowAb = f32x4.shuffle(a, b, 0, 4, 1, 5), highAb = f32x4.shuffle(a, b, 2, 6, 3, 7)
  const lowCd = f32x4.shuffle(c, d, 0, 4, 1, 5), highCd = f32x4.shuffle(c, d, 2, 6, 3, 7)
  v128.store(to, f32x4.shuffle(lowAb, lowCd, 0, 1, 4, 5))
  v128.store(to, f32x4.shuffle(lowAb, lowCd, 2, 3, 6, 7), 32)
  v128.store(to, f32x4.shuffle(highAb, highCd, 0, 1, 4, 5), 64)
  v128.store(to, f32x4.shuffle(highAb, highCd, 2, 3, 6, 7), 96)
}
