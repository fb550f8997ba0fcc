import type { Settings } from '../../engine/settings.js'
import type { TransportSettings } from '../../stage/transport/settings.js'
import type { AudioOptions } from '../audio-options.js'

/** The flags that are made from schemas. Those that were not given are absent. */
export interface PlayFlags {
  sound: Partial<Settings>
  transport: Partial<TransportSettings>
}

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
  keyboard?: true
  backing?: string
  changes?: string
  kit?: string
  clickChannels?: number[]
  roundTrip?: number
}
