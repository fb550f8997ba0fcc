// What each kind of receiver wants to be sent.
import { CC_BREATH, CC_EXPRESSION, CC_TIMBRE, CHANNEL_PRESSURE, CONTROL_CHANGE, KEY_PRESSURE } from './messages.js'

export interface MidiProfile {
  /** The kind of message that carries a held note's dynamics, and its controller number if it has one. */
  readonly expression: { readonly kind: number; readonly controller?: number; readonly floor: number } | null
  readonly bends: boolean
  /** The usual bend range. Without bend, how far a slide goes before it is a new note. */
  readonly bendRangeSemitones: number
  /** Whether a slurred note starts before the last one ends. */
  readonly overlapsLegato: boolean
  /** Whether notes take turns on the member channels of MPE's lower zone. */
  readonly mpe: boolean
  /** From 1 to 128, as General MIDI lists them. */
  readonly program: number | null
  readonly vowelController: number | null
}

const PAPER: MidiProfile = {
  expression: { kind: KEY_PRESSURE, floor: 0 },
  bends: true,
  bendRangeSemitones: 2,
  overlapsLegato: false,
  mpe: false,
  program: null,
  vowelController: null,
}

const GENERAL_MIDI_TRUMPET = 57
/** CC 11 is a volume that multiplies the velocity's, so it goes only partway down, or soft notes would vanish. */
const VOLUME_FLOOR = 0.45
/** A modelled wind instrument stops sounding near zero breath. */
const BREATH_FLOOR = 0.08

export const MIDI_PROFILES = {
  paper: PAPER,
  gm: {
    ...PAPER,
    expression: { kind: CONTROL_CHANGE, controller: CC_EXPRESSION, floor: VOLUME_FLOOR },
    program: GENERAL_MIDI_TRUMPET,
  },
  wind: {
    ...PAPER,
    expression: { kind: CONTROL_CHANGE, controller: CC_BREATH, floor: BREATH_FLOOR },
    overlapsLegato: true,
  },
  mpe: {
    ...PAPER,
    expression: { kind: CHANNEL_PRESSURE, floor: 0 },
    bendRangeSemitones: 48,
    mpe: true,
    vowelController: CC_TIMBRE,
  },
  plain: { ...PAPER, expression: null, bends: false },
} satisfies Record<string, MidiProfile>
export type MidiProfileName = keyof typeof MIDI_PROFILES
