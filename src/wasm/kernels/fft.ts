// A real FFT: a Stockham transform of half the size on split real and imaginary arrays, four lanes at a time.
import { reversed } from './shared/vector'

/**
 * The first radix-4 pass, whose butterflies lie side by side, so that its results must be transposed.
 * `twiddles` holds six rows of `quarter` bytes: the cosines and negated sines of one, two and three times each angle.
 */
function firstPass(from: i32, to: i32, twiddles: i32, quarter: i32): void {
  const imag = 4 * quarter
  for (let p = 0; p < quarter; p += 16) {
    const x = from + p,
      w = twiddles + p
    const ar = v128.load(x),
      br = v128.load(x + quarter),
      cr = v128.load(x + 2 * quarter),
      dr = v128.load(x + 3 * quarter)
    const y = x + imag
    const ai = v128.load(y),
      bi = v128.load(y + quarter),
      ci = v128.load(y + 2 * quarter),
      di = v128.load(y + 3 * quarter)
    const sumR = f32x4.add(ar, cr),
      sumI = f32x4.add(ai, ci),
      gapR = f32x4.sub(ar, cr),
      gapI = f32x4.sub(ai, ci)
    const oddSumR = f32x4.add(br, dr),
      oddSumI = f32x4.add(bi, di),
      oddGapR = f32x4.sub(br, dr),
      oddGapI = f32x4.sub(bi, di)
    const r1 = f32x4.add(gapR, oddGapI),
      i1 = f32x4.sub(gapI, oddGapR)
    const r2 = f32x4.sub(sumR, oddSumR),
      i2 = f32x4.sub(sumI, oddSumI)
    const r3 = f32x4.sub(gapR, oddGapI),
      i3 = f32x4.add(gapI, oddGapR)
    const c1 = v128.load(w),
      s1 = v128.load(w + quarter),
      c2 = v128.load(w + 2 * quarter)
    const s2 = v128.load(w + 3 * quarter),
      c3 = v128.load(w + 4 * quarter),
      s3 = v128.load(w + 5 * quarter)
    const out = to + 4 * p
    storeTransposed(
      out,
      f32x4.add(sumR, oddSumR),
      realOf(r1, i1, c1, s1),
      realOf(r2, i2, c2, s2),
      realOf(r3, i3, c3, s3),
    )
    storeTransposed(
      out + imag,
      f32x4.add(sumI, oddSumI),
      imagOf(r1, i1, c1, s1),
      imagOf(r2, i2, c2, s2),
      imagOf(r3, i3, c3, s3),
    )
  }
}

/**
 * A later radix-4 pass: `stride` bytes of butterflies share each twiddle. The butterfly is written out again, since a
 * function could hand back its eight results only through memory.
 */
function pass(from: i32, to: i32, twiddles: i32, quarter: i32, stride: i32): void {
  const imag = 4 * quarter
  for (let p = 0; p < quarter; p += stride) {
    const w = twiddles + p
    const c1 = v128.load32_splat(w),
      s1 = v128.load32_splat(w + quarter),
      c2 = v128.load32_splat(w + 2 * quarter)
    const s2 = v128.load32_splat(w + 3 * quarter),
      c3 = v128.load32_splat(w + 4 * quarter),
      s3 = v128.load32_splat(w + 5 * quarter)
    for (let q = 0; q < stride; q += 16) {
      const x = from + p + q,
        y = x + imag
      const ar = v128.load(x),
        br = v128.load(x + quarter),
        cr = v128.load(x + 2 * quarter),
        dr = v128.load(x + 3 * quarter)
      const ai = v128.load(y),
        bi = v128.load(y + quarter),
        ci = v128.load(y + 2 * quarter),
        di = v128.load(y + 3 * quarter)
      const sumR = f32x4.add(ar, cr),
        sumI = f32x4.add(ai, ci),
        gapR = f32x4.sub(ar, cr),
        gapI = f32x4.sub(ai, ci)
      const oddSumR = f32x4.add(br, dr),
        oddSumI = f32x4.add(bi, di),
        oddGapR = f32x4.sub(br, dr),
        oddGapI = f32x4.sub(bi, di)
      const out = to + 4 * p + q
      v128.store(out, f32x4.add(sumR, oddSumR))
      v128.store(out + imag, f32x4.add(sumI, oddSumI))
      storeTurned(out + stride, imag, f32x4.add(gapR, oddGapI), f32x4.sub(gapI, oddGapR), c1, s1)
      storeTurned(out + 2 * stride, imag, f32x4.sub(sumR, oddSumR), f32x4.sub(sumI, oddSumI), c2, s2)
      storeTurned(out + 3 * stride, imag, f32x4.sub(gapR, oddGapI), f32x4.add(gapI, oddGapR), c3, s3)
    }
  }
}

/** The radix-2 pass that ends a transform whose size is not a power of four. It needs no twiddles. */
function lastPass(from: i32, to: i32, half: i32): void {
  for (let part = 0; part < 4 * half; part += 2 * half) {
    for (let q = part; q < part + half; q += 16) {
      const a = v128.load(from + q),
        b = v128.load(from + q + half)
      v128.store(to + q, f32x4.add(a, b))
      v128.store(to + q + half, f32x4.sub(a, b))
    }
  }
}

/**
 * Transforms the complex array at `work`, `bytes` of real parts and then as many imaginary. Returns where the result
 * is.
 */
function transform(work: i32, twiddles: i32, bytes: i32): i32 {
  let from = work + 2 * bytes,
    to = work,
    stride = 16
  firstPass(to, from, twiddles, bytes / 4)
  for (; stride < bytes; stride *= 4) {
    if (2 * stride === bytes) lastPass(from, to, stride)
    else pass(from, to, twiddles, bytes / 4, stride)
    const done = to
    to = from
    from = done
  }
  return from
}

/** `turns` holds the cosines, then the negated sines, that join the transforms of the even and the odd samples. */
export function forward(samples: i32, real: i32, imag: i32, work: i32, twiddles: i32, turns: i32, size: i32): void {
  const bytes = 2 * size,
    half = f32x4.splat(0.5)
  for (let n = 0; n < bytes; n += 16) {
    const a = v128.load(samples + 2 * n),
      b = v128.load(samples + 2 * n, 16)
    v128.store(work + n, f32x4.shuffle(a, b, 0, 2, 4, 6))
    v128.store(work + bytes + n, f32x4.shuffle(a, b, 1, 3, 5, 7))
  }
  const zr = transform(work, twiddles, bytes),
    zi = zr + bytes
  for (let k = 4; k < bytes / 2; k += 16) {
    const mirror = bytes - k - 12
    const ar = v128.load(zr + k),
      ai = v128.load(zi + k),
      br = reversed(v128.load(zr + mirror)),
      bi = reversed(v128.load(zi + mirror))
    const evenR = f32x4.add(ar, br),
      evenI = f32x4.sub(ai, bi),
      oddR = f32x4.add(ai, bi),
      oddI = f32x4.sub(br, ar)
    const c = v128.load(turns + k),
      s = v128.load(turns + bytes + k)
    const turnedR = realOf(oddR, oddI, c, s),
      turnedI = imagOf(oddR, oddI, c, s)
    v128.store(real + k, f32x4.mul(half, f32x4.add(evenR, turnedR)))
    v128.store(imag + k, f32x4.mul(half, f32x4.add(evenI, turnedI)))
    v128.store(real + mirror, reversed(f32x4.mul(half, f32x4.sub(evenR, turnedR))))
    v128.store(imag + mirror, reversed(f32x4.mul(half, f32x4.sub(turnedI, evenI))))
  }
  store<f32>(real, load<f32>(zr) + load<f32>(zi))
  store<f32>(real + bytes, load<f32>(zr) - load<f32>(zi))
  store<f32>(imag, 0)
  store<f32>(imag + bytes, 0)
}

/** Runs the forward transform with real and imaginary parts exchanged, which inverts it. */
export function inverse(samples: i32, real: i32, imag: i32, work: i32, twiddles: i32, turns: i32, size: i32): void {
  const bytes = 2 * size,
    scale = f32x4.splat(1 / <f32>size)
  for (let k = 4; k < bytes / 2; k += 16) {
    const mirror = bytes - k - 12
    const ar = v128.load(real + k),
      ai = v128.load(imag + k),
      br = reversed(v128.load(real + mirror)),
      bi = reversed(v128.load(imag + mirror))
    const evenR = f32x4.add(ar, br),
      evenI = f32x4.sub(ai, bi),
      turnedR = f32x4.sub(ar, br),
      turnedI = f32x4.add(ai, bi)
    const c = v128.load(turns + k),
      s = f32x4.neg(v128.load(turns + bytes + k))
    const oddR = realOf(turnedR, turnedI, c, s),
      oddI = imagOf(turnedR, turnedI, c, s)
    v128.store(work + bytes + k, f32x4.sub(evenR, oddI))
    v128.store(work + k, f32x4.add(evenI, oddR))
    v128.store(work + bytes + mirror, reversed(f32x4.add(evenR, oddI)))
    v128.store(work + mirror, reversed(f32x4.sub(oddR, evenI)))
  }
  store<f32>(work + bytes, load<f32>(real) + load<f32>(real + bytes))
  store<f32>(work, load<f32>(real) - load<f32>(real + bytes))
  const odd = transform(work, twiddles, bytes),
    even = odd + bytes
  for (let n = 0; n < bytes; n += 16) {
    const a = f32x4.mul(scale, v128.load(even + n)),
      b = f32x4.mul(scale, v128.load(odd + n))
    v128.store(samples + 2 * n, f32x4.shuffle(a, b, 0, 4, 1, 5))
    v128.store(samples + 2 * n, f32x4.shuffle(a, b, 2, 6, 3, 7), 16)
  }
}

function realOf(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin))
}

function imagOf(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos))
}

function storeTurned(to: i32, imag: i32, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(to, realOf(re, im, cos, sin))
  v128.store(to + imag, imagOf(re, im, cos, sin))
}

function storeTransposed(to: i32, a: v128, b: v128, c: v128, d: v128): void {
  const lowAb = f32x4.shuffle(a, b, 0, 4, 1, 5),
    highAb = f32x4.shuffle(a, b, 2, 6, 3, 7)
  const lowCd = f32x4.shuffle(c, d, 0, 4, 1, 5),
    highCd = f32x4.shuffle(c, d, 2, 6, 3, 7)
  v128.store(to, f32x4.shuffle(lowAb, lowCd, 0, 1, 4, 5))
  v128.store(to, f32x4.shuffle(lowAb, lowCd, 2, 3, 6, 7), 16)
  v128.store(to, f32x4.shuffle(highAb, highCd, 0, 1, 4, 5), 32)
  v128.store(to, f32x4.shuffle(highAb, highCd, 2, 3, 6, 7), 48)
}
