/** Gets the MP3 decoder's WebAssembly. A bundler embeds it; Node cannot import bytes, and replaces `load`. */
export const mp3Binary = {
  async load(): Promise<Uint8Array<ArrayBuffer>> {
    return (await import('minimp3-wasm/dist/decoder.opt.wasm', { with: { type: 'bytes' } })).default
  },
}
