import { EventEmitter } from 'node:events'
import { DEFAULT_SETTINGS } from '#src/engine/settings.js'

/** A stage with no engine behind it. `calls` lists what the page asked for, and `shown` is its state. */
export function madeUpStage() {
  const events = new EventEmitter()
  const calls = []
  const shown = {
    settings: DEFAULT_SETTINGS, instrument: 'trumpet', octave: 0, preset: null, allowedNotes: 0, template: null,
    running: true, delayMs: 10, load: 0.05, dropouts: 0, recording: null, controllers: null,
  }
  const subscribe = (name) => (listener) => {
    events.on(name, listener)
    return () => events.off(name, listener)
  }
  const actions = ['change', 'setInstrument', 'loadPreset', 'savePreset', 'setRecording', 'panic', 'learn']
  return {
    events, calls, shown,
    state: () => shown,
    onReading: subscribe('reading'),
    onNotice: subscribe('notice'),
    instruments: () => ['trumpet', 'bass'],
    presets: () => new Map([['ballad', 'yours']]),
    ...Object.fromEntries(actions.map((name) => [name, (...given) => void calls.push([name, ...given])])),
  }
}
