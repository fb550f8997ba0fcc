// What tools/build/web.js adds to imports.

/** The address of a module that is bundled by itself, to run in a Worker or an AudioWorklet. */
declare module '*?thread' {
  const url: string
  export default url
}

declare module '*.css'

// What an AudioWorklet's scope has. TypeScript's DOM library leaves it out.

declare const sampleRate: number
declare const currentFrame: number
declare class AudioWorkletProcessor {
  readonly port: MessagePort
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void
