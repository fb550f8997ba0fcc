import { hzToKey } from '../../../dsp/units.js'
import { byId, setAttribute, setShare, setText } from '../../browser/dom.js'
import { centsOff, keyLabel, signed, spokenKey } from '../../browser/format.js'
import type { History } from './history.js'

/** About one cycle of vibrato, so that the needle shows its centre. */
const STEADY_SECONDS = 0.18
/** Within this, listeners hear a sung note as in tune. */
const IN_TUNE_CENTS = 10

/** The nearest note and the distance from it. In a rest it keeps the last note, dimmed. */
export class Tuner {
  private readonly panel = byId('tuner')
  private key?: number

  constructor(private readonly history: History) {}

  show(tuningHz: number): void {
    const pitchHz = this.history.steadyPitchHz(STEADY_SECONDS)
    if (pitchHz === undefined) {
      setAttribute(this.panel, 'data-tuning', 'resting')
      return
    }
    this.key = hzToKey(pitchHz, tuningHz)
    const cents = centsOff(this.key)
    const [, letter, sign, octave] = /^(.)([♯♭]?)(.*)$/.exec(keyLabel(this.key)) ?? []
    setText(byId('note-letter'), letter)
    setText(byId('note-sign'), sign)
    setText(byId('note-octave'), octave)
    setText(byId('cents'), `${signed(cents)} ¢`)
    setShare(this.panel, 'needle', 0.5 + cents / 100)
    setAttribute(this.panel, 'data-tuning', Math.abs(cents) <= IN_TUNE_CENTS ? 'true' : 'off')
    setAttribute(byId('tuner-face'), 'aria-label', this.spoken())
  }

  spoken(): string {
    if (this.key === undefined) return 'No note yet'
    const cents = centsOff(this.key)
    const distance = Math.abs(cents) <= IN_TUNE_CENTS ? 'in tune' : `${Math.abs(cents)} cents ${cents > 0 ? 'sharp' : 'flat'}`
    return `${spokenKey(this.key)}, ${distance}`
  }
}
