// What tools/build/web.js adds to imports.

/** The address of a module that is bundled by itself, to run in a Worker or an AudioWorklet. */
declare module '*?thread' {
  const url: string
  export default url
}

declare module '*.css'
