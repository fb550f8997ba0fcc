/** Adding this to a whole number leaves the number in the low bits of the sum. */
const LOW_BITS_OFFSET: f64 = 0x18000000000000

/** JavaScript's `Math`, in which the least, the greatest and the size of whole numbers are whole numbers. */
export class Math {
  static readonly PI: f64 = NativeMath.PI
  static readonly LN2: f64 = NativeMath.LN2
  static readonly LN10: f64 = NativeMath.LN10

  @inline static min<T>(a: T, b: T): T { return min<T>(a, b) }
  @inline static max<T>(a: T, b: T): T { return max<T>(a, b) }
  @inline static abs<T>(x: T): T { return abs<T>(x) }
  @inline static imul(a: i32, b: i32): i32 { return a * b }
  @inline static clz32(x: i32): i32 { return clz(x) }

  @inline static floor(x: f64): f64 { return floor(x) }
  @inline static ceil(x: f64): f64 { return ceil(x) }
  @inline static round(x: f64): f64 { return NativeMath.round(x) }
  @inline static sqrt(x: f64): f64 { return sqrt(x) }
  @inline static exp(x: f64): f64 { return NativeMath.exp(x) }
  @inline static expm1(x: f64): f64 { return NativeMath.expm1(x) }
  @inline static log(x: f64): f64 { return NativeMath.log(x) }
  @inline static log2(x: f64): f64 { return NativeMath.log2(x) }
  @inline static log10(x: f64): f64 { return NativeMath.log10(x) }
  @inline static sin(x: f64): f64 { return NativeMath.sin(x) }
  @inline static cos(x: f64): f64 { return NativeMath.cos(x) }
  @inline static acos(x: f64): f64 { return NativeMath.acos(x) }

  @inline static itself<T>(x: T): T { return x }

  /** JavaScript's `x | 0`, for any `x` under 2 ** 51 in size, and NaN. A cast takes three times the instructions. */
  @inline static toInt<T>(x: T): i32 {
    return isInteger<T>() ? <i32>x : <i32>reinterpret<i64>(trunc(<f64>x) + LOW_BITS_OFFSET)
  }
}
