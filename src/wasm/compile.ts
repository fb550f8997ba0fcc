const modules = new Map<string, WebAssembly.Module>()

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64)
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

/** @param compiled The same module, if another thread has compiled it already. */
export function compileOnce(base64: string, compiled?: WebAssembly.Module): WebAssembly.Module {
  const module = modules.get(base64) ?? compiled ?? new WebAssembly.Module(bytesOf(base64))
  modules.set(base64, module)
  return module
}
