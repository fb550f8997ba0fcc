// The core: the engine and the analyser of `src`, compiled ahead of time. This folder is its face to JavaScript, in
// AssemblyScript. An instance runs one engine or one analyser, and an object is given to JavaScript as its address.
export * from './analyzer'
export * from './engine'
export * from './instruments'
export * from './samples'
