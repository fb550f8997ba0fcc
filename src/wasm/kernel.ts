import { compileOnce } from './compile.js'

const PAGE_BYTES = 65536
/** The width of a SIMD vector: arrays start on one, and may be read or written up to the end of their last. */
const VECTOR_BYTES = 16

/**
 * One instance of a WebAssembly module from `kernels/`, with a memory of its own that never grows. The build makes a
 * subclass for each, whose methods are the module's functions. They take the `byteOffset` of its arrays.
 */
export class Kernel {
  private readonly memory: WebAssembly.Memory
  /** The first page is left to the module's own constants. */
  private usedBytes = PAGE_BYTES

  /** @param capacityBytes The total size of the arrays that will be asked for. */
  constructor(base64: string, capacityBytes: number) {
    // One page for the constants, and one for the padding between arrays.
    const pages = 2 + Math.ceil(capacityBytes / PAGE_BYTES)
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages })
    const { exports } = new WebAssembly.Instance(compileOnce(base64), { env: { memory: this.memory } })
    Object.assign(this, exports)
  }

  floats(length: number): Float32Array {
    return new Float32Array(this.memory.buffer, this.reserve(4 * length), length)
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.reserve(8 * length), length)
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.reserve(4 * length), length)
  }

  shorts(length: number): Int16Array {
    return new Int16Array(this.memory.buffer, this.reserve(2 * length), length)
  }

  private reserve(bytes: number): number {
    const offset = this.usedBytes
    this.usedBytes += Math.ceil(bytes / VECTOR_BYTES) * VECTOR_BYTES
    return offset
  }
}
