// What a stage tells its audio thread. Each order is plain data, so it can be posted.
import type { EngineSetup } from '../../engine/setup.js'
import type { Drive } from '../../instrument/drive.js'
import type { Template } from '../../instrument/template.js'

/** All that the engine is told, apart from the instruments themselves. */
export interface PatchOrder {
  kind: 'patch'
  /** Counts from 0, in the order that the instruments were sent. */
  instrumentNumber: number
  setup: EngineSetup
}

export type AudioOrder =
  | { kind: 'template'; template: Template }
  /** Follows its templates. The audio thread keeps it from then on. */
  | { kind: 'instrument'; name: string; drive: Drive }
  /** The first of these starts the engine. */
  | PatchOrder
  /** In place of the engine, plays a signal once while the input is logged. */
  | { kind: 'probe'; signal: Float32Array }
  | { kind: 'panic' }
  /** Silence follows for good. */
  | { kind: 'fade' }
