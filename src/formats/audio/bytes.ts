// Fields and four-letter names within the bytes of a file.

/** Reading past the end throws a RangeError, which readers take for damage. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
}

/** A short stretch as text, one character a byte. */
export function textOf(bytes: Uint8Array, from = 0, to = bytes.length): string {
  return String.fromCharCode(...bytes.subarray(from, to))
}

export function bytesOf(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0))
}

/** Where the bytes spell `text`, or -1. */
export function indexOfText(bytes: Uint8Array, text: string, from = 0): number {
  const first = text.charCodeAt(0)
  let at = bytes.indexOf(first, from)
  while (at >= 0 && textOf(bytes, at, at + text.length) !== text) at = bytes.indexOf(first, at + 1)
  return at
}

/** Three bytes, the most significant first. */
export function uint24At(bytes: Uint8Array, at: number): number {
  const view = viewOf(bytes)
  return (view.getUint16(at) << 8) | view.getUint8(at + 2)
}

export function joinBytes(parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0))
  let at = 0
  for (const part of parts) {
    joined.set(part, at)
    at += part.length
  }
  return joined
}
