// The checked core's tests, which tools/build/core/checks.js puts around operations. Each returns the value that it is
// given, or stops the run where the shipped core would part from JavaScript. `place` is the file and line.
import { abort as hostAbort } from './env'

/** Operands wait here, as doubles, until their operation is done. It is as deep as expressions and calls nest. */
const STACK_BYTES = 65536
const STACK = memory.data(STACK_BYTES, 8)
let depthBytes = 0

/** The largest size that `Math.toInt` is right for. */
const MOST_TRUNCATED: f64 = 0x8000000000000

function stop(reason: string, place: string): void {
  hostAbort(reason, place, 0, 0)
}

/** The last call of a method that may abort, which knows only its own file. */
let caller: string | null = null

/** Stands in for the host's `abort`, to name that call. */
export function abortForCaller(message: string | null, file: string | null, line: u32, column: u32): void {
  const isOfLibrary = file !== null && (file.startsWith('~lib/') || file.includes('wasm/runtime/'))
  if (isOfLibrary && caller !== null) hostAbort(message, caller, 0, column)
  hostAbort(message, file, line, column)
}

export class Check {
  @inline private static push(value: f64): void {
    if (depthBytes === STACK_BYTES) stop('operations nest too deeply', 'a check')
    store<f64>(STACK + depthBytes, value)
    depthBytes += 8
  }

  @inline private static pop(): f64 {
    return load<f64>(STACK + (depthBytes -= 8))
  }

  @inline private static exactly<T>(result: T, exact: f64, place: string): T {
    if (isInteger<T>() && <f64>result !== exact) stop('an Int has overflowed', place)
    return result
  }

  @inline static operand<T>(value: T): T {
    Check.push(<f64>value)
    return value
  }

  @inline static sum<T>(result: T, place: string): T {
    return Check.exactly<T>(result, Check.pop() + Check.pop(), place)
  }

  @inline static difference<T>(result: T, place: string): T {
    return Check.exactly<T>(result, -Check.pop() + Check.pop(), place)
  }

  @inline static product<T>(result: T, place: string): T {
    return Check.exactly<T>(result, Check.pop() * Check.pop(), place)
  }

  /** For `++`, `--` and negation. */
  @inline static step<T>(result: T, overflowed: i32, place: string): T {
    if (isInteger<T>() && <i32>result === overflowed) stop('an Int has overflowed', place)
    return result
  }

  /** For `>>>` and `Math.abs`, which are never negative in JavaScript. */
  @inline static unsigned<T>(result: T, place: string): T {
    if (<f64>result < 0) stop('an Int has overflowed', place)
    return result
  }

  @inline static dividend<T>(value: T): T {
    Check.push(isInteger<T>() ? 1 : 0)
    return value
  }

  @inline static divisor<T>(value: T, place: string): T {
    const isOfInt = Check.pop() === 1
    if (isOfInt && isInteger<T>() && <i32>value === 0) stop('a remainder by 0', place)
    return value
  }

  @inline static truncated<T>(value: T, place: string): T {
    if (isFinite(<f64>value) && abs(<f64>value) >= MOST_TRUNCATED) stop('a number is too large for `| 0`', place)
    return value
  }

  @inline static length(length: i32, place: string): i32 {
    // The bytes of a longer array of doubles would not fit an Int.
    if (<u32>length >= 1 << 27) stop('an array cannot have this length', place)
    return length
  }

  @inline static array<T>(array: T): T {
    Check.push(array.length)
    return array
  }

  @inline static index(index: i32, place: string): i32 {
    if (<f64>index >= Check.pop() || index < 0) stop('an index is out of bounds', place)
    return index
  }

  @inline static from<T>(object: T, place: string): T {
    caller = place
    return object
  }
}
