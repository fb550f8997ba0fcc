import { Float32Array, Float64Array, Int16Array, Int32Array } from './arrays'

/** In the core every kernel works in the one memory, so any array will do for it. */
export class Kernel {
  floats(length: i32): Float32Array {
    return new Float32Array(length)
  }

  doubles(length: i32): Float64Array {
    return new Float64Array(length)
  }

  integers(length: i32): Int32Array {
    return new Int32Array(length)
  }

  shorts(length: i32): Int16Array {
    return new Int16Array(length)
  }
}
