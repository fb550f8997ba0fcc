/** AssemblyScript's text is UTF-16, with its size in bytes just before it. The address 0 is no text. */
function textAt({ buffer }: WebAssembly.Memory, address: number): string {
  if (address === 0) return ''
  const bytes = new DataView(buffer).getUint32(address - 4, true)
  return String.fromCharCode(...new Uint16Array(buffer, address, bytes / 2))
}

/** Starts a module that the build has translated. When it aborts, the error says why, and at which line of `src`. */
export function instantiate(module: WebAssembly.Module, host: object): WebAssembly.Exports {
  const abort = (reason: number, file: number, line: number): never => {
    const memory = exports.memory as WebAssembly.Memory
    const place = `${textAt(memory, file >>> 0)}${line > 0 ? `:${line}` : ''}`
    throw new RangeError(`The core has stopped at ${place}: ${textAt(memory, reason >>> 0)}`)
  }
  const { exports } = new WebAssembly.Instance(module, { host: { ...host }, env: { abort } })
  // The module's constants are worked out only now, so that an abort among them can be read too.
  const start = exports._start as () => void
  start()
  return exports
}
