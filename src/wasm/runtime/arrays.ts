// Typed arrays much as JavaScript's. Arithmetic on their values is in double precision or on 32-bit integers. A write
// beyond the end is ignored, and a read there gives NaN, or 0 from integers, where JavaScript's gives undefined: the
// checked core stops at both. An array is its first value's address.
import { OBJECT, TOTAL_OVERHEAD } from 'rt/common'

/** A kernel may read or write up to the end of an array's last vector. */
const VECTOR_BYTES = 16

/** An array's length takes the place of its size in the header, which the collector does not read. */
function reserve<Stored>(length: i32, classId: u32): usize {
  const address = __new(paddedBytes<Stored>(length), classId)
  changetype<OBJECT>(address - TOTAL_OVERHEAD).rtSize = length
  return address
}

function allocate<Stored>(length: i32, classId: u32): usize {
  const address = reserve<Stored>(length, classId)
  memory.fill(address, 0, paddedBytes<Stored>(length))
  return address
}

function paddedBytes<Stored>(length: i32): i32 {
  return ((length << alignof<Stored>()) + VECTOR_BYTES - 1) & -VECTOR_BYTES
}

abstract class TypedArray<Stored, Value> {
  @inline get byteOffset(): i32 {
    return changetype<i32>(this)
  }

  @inline get byteLength(): i32 {
    return this.length << alignof<Stored>()
  }

  @inline get length(): i32 {
    return changetype<OBJECT>(changetype<usize>(this) - TOTAL_OVERHEAD).rtSize
  }

  @inline @operator('[]') read(index: i32): Value {
    if (<u32>index < <u32>this.length) return <Value>load<Stored>(this.addressOf(index))
    return isFloat<Value>() ? <Value>NaN : <Value>0
  }

  @inline @operator('[]=') write(index: i32, value: Value): void {
    if (<u32>index < <u32>this.length) store<Stored>(this.addressOf(index), <Stored>value)
  }

  /** A place below 0 counts from the end. */
  fill(value: Value, from: i32 = 0, to: i32 = i32.MAX_VALUE): void {
    const end = this.addressOf(this.placeOf(to))
    let at = this.addressOf(this.placeOf(from))
    for (; at + VECTOR_BYTES <= end; at += VECTOR_BYTES) v128.store(at, v128.splat<Stored>(<Stored>value))
    for (; at < end; at += sizeof<Stored>()) store<Stored>(at, <Stored>value)
  }

  set(values: TypedArray<Stored, Value>, at: i32 = 0): void {
    if (at < 0 || at > this.length - values.length) throw new RangeError('offset is out of bounds')
    copy(this.addressOf(at), values.addressOf(0), values.byteLength)
  }

  /** Only toward the start. */
  copyWithin(to: i32, from: i32): void {
    if (to < 0 || to > from || from > this.length) throw new RangeError('offset is out of bounds')
    copy(this.addressOf(to), this.addressOf(from), (this.length - from) << alignof<Stored>())
  }

  @inline private placeOf(index: i32): i32 {
    return index < 0 ? max(0, this.length + index) : min(index, this.length)
  }

  @inline addressOf(index: i32): usize {
    return changetype<usize>(this) + (<usize>index << alignof<Stored>())
  }
}

/** `memory.copy` calls out to the host, which costs more than these few vectors do. */
function copy(to: usize, from: usize, bytes: i32): void {
  let done = 0
  for (; done + 4 * VECTOR_BYTES <= bytes; done += 4 * VECTOR_BYTES) {
    const at = from + done, a = v128.load(at), b = v128.load(at, 16), c = v128.load(at, 32), d = v128.load(at, 48)
    v128.store(to + done, a)
    v128.store(to + done, b, 16)
    v128.store(to + done, c, 32)
    v128.store(to + done, d, 48)
  }
  for (; done + VECTOR_BYTES <= bytes; done += VECTOR_BYTES) v128.store(to + done, v128.load(from + done))
  for (; done < bytes; done += 2) store<u16>(to + done, load<u16>(from + done))
}

@final export class Float32Array extends TypedArray<f32, f64> {
  constructor(length: i32) {
    super()
    return changetype<Float32Array>(allocate<f32>(length, idof<Float32Array>()))
  }
}

@final export class Float64Array extends TypedArray<f64, f64> {
  constructor(length: i32) {
    super()
    return changetype<Float64Array>(allocate<f64>(length, idof<Float64Array>()))
  }
}

@final export class Int16Array extends TypedArray<i16, i32> {
  constructor(length: i32) {
    super()
    return changetype<Int16Array>(allocate<i16>(length, idof<Int16Array>()))
  }

  /** With any values. It takes no time however long it is, since none of its memory is touched. */
  static unwritten(length: i32): Int16Array {
    return changetype<Int16Array>(reserve<i16>(length, idof<Int16Array>()))
  }
}

@final export class Int32Array extends TypedArray<i32, i32> {
  constructor(length: i32) {
    super()
    return changetype<Int32Array>(allocate<i32>(length, idof<Int32Array>()))
  }
}
