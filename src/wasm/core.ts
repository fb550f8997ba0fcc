import { CORE_BASE64, type CoreFunctions } from './generated/core.js'
import { bytesOf, compileOnce } from './compile.js'
import { instantiate } from './instantiate.js'

/** The calls that the core makes to JavaScript, as engine/exports/host.ts declares them. */
export interface Host {
  onFrame(): void
  onHit(key: number, force: number, sample: number): void
  onMidi(status: number, data1: number, data2: number): void
}

/** Compiles the core off the main thread. Post the result to a worklet, which then need not compile it. */
export function compileCore(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(bytesOf(CORE_BASE64))
}

/** Has every later `Core` on this thread run a module that was compiled elsewhere. */
export function adoptCore(module: WebAssembly.Module): void {
  compileOnce(CORE_BASE64, module)
}

/** One instance of the core, which is the engine and the analyser as WebAssembly. It has a memory of its own. */
export class Core {
  readonly call: CoreFunctions
  memory: DataView
  /** The voice goes in here, and the sound comes out. */
  samples: Float32Array
  private part: Float32Array
  private readonly pages: WebAssembly.Memory

  constructor(host: Host) {
    const exports = instantiate(compileOnce(CORE_BASE64), host)
    this.call = exports as unknown as CoreFunctions
    this.pages = exports.memory as WebAssembly.Memory
    this.memory = new DataView(this.pages.buffer)
    this.samples = this.part = this.floatsAt(this.call.sharedSamples())
  }

  /** Makes a call that may grow the memory, which empties every view of it. Returns the address that the call gives. */
  allocate(call: () => number): number {
    const address = call() >>> 0
    if (this.samples.length === 0) {
      this.memory = new DataView(this.pages.buffer)
      this.samples = this.part = this.floatsAt(this.call.sharedSamples())
    }
    return address
  }

  /** Call it after a call that must not allocate, since what such a call leaves is never collected. */
  refuseGrowth(): void {
    if (this.samples.length === 0) throw new Error('The core has grown as it ran. Make its objects in constructors.')
  }

  /** While the blocks keep one length, no new view is made. */
  firstSamples(count: number): Float32Array {
    if (this.part.length !== count) this.part = this.samples.subarray(0, count)
    return this.part
  }

  floatsAt(address: number): Float32Array {
    return new Float32Array(this.pages.buffer, address >>> 0, this.call.lengthOf(address))
  }

  shortsAt(address: number, length: number): Int16Array {
    return new Int16Array(this.pages.buffer, address >>> 0, length)
  }
}
