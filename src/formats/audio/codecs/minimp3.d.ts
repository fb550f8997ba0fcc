declare module 'minimp3-wasm/dist/decoder.opt.wasm' {
  const bytes: Uint8Array<ArrayBuffer>
  export default bytes
}
