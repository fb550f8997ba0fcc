// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { KitSettings } from './settings.js'

/** What the voice plays while there is a kit. */
export interface KitSetup {
  playsDrums: boolean
  playsInstrument: boolean
  volumeDb: number
}

export function kitSetup({ kitMode, drumVolumeDb }: KitSettings): KitSetup {
  return { playsDrums: kitMode !== 'notes', playsInstrument: kitMode !== 'drums', volumeDb: drumVolumeDb }
}
