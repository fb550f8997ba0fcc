import type { WavFormat } from '../../formats/audio/wav-encoding.js'
import { midiSettings } from '../../midi/settings.js'
import { takeSettings } from '../../score/settings.js'

export interface RenderOptions {
  output: string
  format: WavFormat
  asLive?: boolean
  profile?: string
  inputChannel?: number
  track?: number
  rate?: number
  changes?: string
  kit?: string
}

/** For notes. A recording keeps its own. */
export const USUAL_RATE_HZ = 48000

/** Settings of `midi` that `render` takes too, from flags alone. */
export const renderFlags = {
  transposeSemitones: midiSettings.shape.transposeSemitones.meta({
    flag: '--transpose <semitones>', description: 'move the sound',
  }),
  follow: takeSettings.shape.follow,
  bpm: takeSettings.shape.bpm.unwrap().meta({
    flag: '--bpm <tempo>', description: "the tempo of --changes, or auto; a MIDI file's own by default",
  }),
  downbeatSeconds: takeSettings.shape.downbeatSeconds.meta({
    flag: '--downbeat <seconds>', description: 'when the first bar of --changes begins',
  }),
  meter: takeSettings.shape.meter,
}
