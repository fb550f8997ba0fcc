/** A checksum as FLAC and Ogg use them: most significant bit first, starting from 0, with no final inversion. */
export function checksum(bits: 8 | 16 | 32, polynomial: number): (bytes: Uint8Array) => number {
  // The register is kept at the top of 32 bits, so that one loop serves every width.
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let register = byte << 24
    for (let step = 0; step < 8; step++) register = (register << 1) ^ (register < 0 ? polynomial << (32 - bits) : 0)
    return register
  })
  return (bytes) => {
    let register = 0
    for (let at = 0; at < bytes.length; at++) register = (register << 8) ^ table[(register >>> 24) ^ bytes[at]]
    return register >>> (32 - bits)
  }
}
