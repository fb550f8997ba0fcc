// What the editor's page and its server tell each other.
import type { Drive } from '../instrument/drive.js'
import type { Markers } from './analysis/markers.js'
import type { EntryChange } from './recipe.js'

/** A template as a designer sees it. Its markers are in seconds of its recording. */
export interface EditableNote extends Markers {
  /** Stays the same across saves, which an index does not. */
  id: string
  source: string
  /** Which note of its recording it is, from 1. */
  part: number
  pitchHz: number
  dynamics: number
  attack: number
  /** The recipe leaves it out of the database. */
  skip: boolean
  /** Made from another template by the recipe: it follows that one, and cannot be edited itself. */
  derived: boolean
  /** Its recording cannot be found, so only its dynamics and attack can change. */
  missing: boolean
  /** Where the markers lie when the recipe moves none. */
  foundMarkers: Markers
  /** The recipe's markers lie past the end of the recording, so the found ones are in use. */
  hasStaleMarkers: boolean
}

export interface EditedNote {
  id: string
  edit: EntryChange
}

export interface Overview {
  name: string
  excitation: Drive['excitation']
  /** A built-in instrument can be tried with changes, but not saved. */
  builtIn: boolean
  recipePath: string
  /** The recipe's folder cannot be found. A save then keeps its edits in the database until it is. */
  isAstray: boolean
  /** Changes whenever the database, the recipe or a recording does. */
  revision: string
  /** How the recipe and the recordings, which the notes follow, differ from the database. A save takes these in. */
  changes: string[]
  /** Why nothing can be saved. If it is the recipe that cannot be followed, the notes are the database's. */
  problem?: string
  notes: EditableNote[]
}

/** A stretch of sound, to hear and to see. */
export interface PackedClip {
  /** Where it lies in the template's recording. */
  fromSeconds: number
  sampleRateHz: number
  /** 32-bit floats, in base64. */
  samples: string
  spectrogram: {
    /** The rows are evenly spaced in pitch between these. */
    lowestHz: number
    highestHz: number
    columns: number
    /** A byte a pixel, in base64, row after row from the top. 255 is the note's own level. */
    shades: string
  }
}
