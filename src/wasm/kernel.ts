import { compileOnce } from './compile.js'

const PAGE_BYTES = 65536
/** The width of a SIMD vector: arrays start on one, and may be read or written up to the end of their last. */
const VECTOR_BYTES = 16

interface Arena {
  memory: WebAssembly.Memory
  usedBytes: number
}

function createArena(capacityBytes: number): Arena {
  // The first page is left to the modules' own constants, and one more is for the padding between arrays.
  const pages = 2 + Math.ceil(capacityBytes / PAGE_BYTES)
  return { memory: new WebAssembly.Memory({ initial: pages, maximum: pages }), usedBytes: PAGE_BYTES }
}

/**
 * One instance of a WebAssembly module from `kernels/`, with a memory that never grows. The build makes a
 * subclass for each, whose methods are the module's functions. They take the `byteOffset` of its arrays.
 */
export class Kernel {
  private readonly arena: Arena

  /** @param room The total size in bytes of the arrays that will be asked for, or a kernel whose memory is shared. */
  constructor(base64: string, room: number | Kernel) {
    this.arena = room instanceof Kernel ? room.arena : createArena(room)
    const { exports } = new WebAssembly.Instance(compileOnce(base64), { env: { memory: this.arena.memory } })
    Object.assign(this, exports)
  }

  floats(length: number): Float32Array {
    return new Float32Array(this.arena.memory.buffer, this.reserve(4 * length), length)
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.arena.memory.buffer, this.reserve(8 * length), length)
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.arena.memory.buffer, this.reserve(4 * length), length)
  }

  shorts(length: number): Int16Array {
    return new Int16Array(this.arena.memory.buffer, this.reserve(2 * length), length)
  }

  private reserve(bytes: number): number {
    const offset = this.arena.usedBytes
    this.arena.usedBytes += Math.ceil(bytes / VECTOR_BYTES) * VECTOR_BYTES
    return offset
  }
}
