// An AudioWorklet has no `atob`, which unpacks the engine's WebAssembly. A worklet imports this before the engine.
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'

globalThis.atob ??= (base64) => {
  let text = ''
  for (let at = 0, bits = 0; at < base64.length && base64[at] !== '='; at++) {
    bits = (bits << 6) | DIGITS.indexOf(base64[at])
    if (at % 4 > 0) text += String.fromCharCode((bits >> (6 - 2 * (at % 4))) & 0xff)
  }
  return text
}

export {}
