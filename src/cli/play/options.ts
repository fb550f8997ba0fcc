import type { AudioOptions } from '../audio-options.js'

export interface PlayOptions extends AudioOptions {
  preset?: string
  profile?: string
  setList?: string
  midiOut?: string | true
  midiIn?: string
  record?: string
  ui?: true
  port?: number
  seconds?: number
  loop?: true
}
