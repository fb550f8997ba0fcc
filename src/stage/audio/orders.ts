// What a stage tells its audio thread. Each order is plain data, so it can be posted. Times count from the first block.
import type { KitModel } from '../../drums/model.js'
import type { Pattern } from '../../drums/pattern.js'
import type { Lineup } from '../../engine/lineup.js'
import type { EngineSetup } from '../../engine/setup.js'
import type { Drive } from '../../instrument/drive.js'
import type { Template } from '../../instrument/template.js'
import type { Part } from '../../player/part.js'
import type { Meter, TempoChange } from '../../score/score.js'

/** Each has an engine of its own, which is made before the first block. */
export const MOST_LAYERS = 6
/** A layer that was played on keys keeps chords of this many notes. */
export const LAYER_LINES = 4

/** All that an engine is told, apart from the instruments themselves. */
export interface PatchOrder {
  kind: 'patch'
  /** The layer whose engine it is for. With none, it is for the live one. */
  slot?: number
  /** Instruments count from 0, in the order that they were sent. */
  lineup: Lineup<number>
  setup: EngineSetup
}

/** One lap of a layer's drums. The pattern's times are beats, from 0 up to `beats`. */
export interface DrumLap {
  pattern: Pattern
  beats: number
}

/** A layer's notes, placed on the clock's beats so that they follow any change of tempo. */
export interface Loop {
  /** Left out when the notes are as before, since a long part takes a while to receive. */
  part?: Part
  /** Comes with the part. */
  drums?: DrumLap
  /** The tempo at which the part's seconds are written. */
  bpm: number
  /** The beat at which its first lap begins. */
  originBeat: number
  /** It is silent before this beat, which for a muted layer is Infinity. */
  fromBeat: number
}

export interface ClockOrder {
  kind: 'clock'
  /** Null while the clock is stopped. */
  pulse: TempoChange | null
  /** It changes whenever the beats are counted afresh. */
  run: number
  meter: Meter
  /** The click is heard before this beat. */
  clickUntilBeat: number
  clickGain: number
  sendsClock: boolean
  /** When the backing's first sample is due; NaN for never. */
  backingSeconds: number
  backingGain: number
}

export interface BackingOrder {
  kind: 'backing'
  /** The place of these samples in the backing. 0 begins another pass, and fades out the last. */
  firstSample: number
  left: Float32Array
  right: Float32Array
}

export type AudioOrder =
  | { kind: 'template'; template: Template }
  /** Follows its templates. The audio thread keeps it from then on. */
  | { kind: 'instrument'; name: string; drive: Drive }
  /** The first of these starts the engines. */
  | PatchOrder
  /** One key's sound, at the audio thread's rate, for every engine. */
  | { kind: 'drum'; key: number; samples: Float32Array }
  | { kind: 'kit'; model: KitModel }
  /** A MIDI message for the live engine, while keys play it. */
  | { kind: 'keys'; status: number; data1: number; data2: number }
  | { kind: 'loop'; slot: number; loop: Loop | null }
  | ClockOrder
  | BackingOrder
  /** In place of the engine, plays a signal once while the input is logged. */
  | { kind: 'probe'; signal: Float32Array }
  /** Ends every note that is sounding. */
  | { kind: 'panic' }
  /** Silence follows for good. */
  | { kind: 'fade' }
