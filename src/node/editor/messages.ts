// What the server tells the editor's page.
import type { EditableNote } from '../builder/edit.js'
import type { Drive } from '../../instrument/drive.js'

export interface Overview {
  name: string
  excitation: Drive['excitation']
  /** A built-in instrument can be tried with changes, but not saved. */
  builtIn: boolean
  recipePath: string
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
