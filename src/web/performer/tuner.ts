import { hzToKey } from '../../dsp/units.js'
import type { Settings } from '../../engine/settings.js'
import { byId, setAttribute, setShare, setText } from '../shared/dom.js'
import { centsOff, keyLabel, signed, spoken } from '../shared/format.js'
import type { History } from './history.js'

/** About one cycle of vibrato, so that the needle shows its centre. */
const STEADY_SECONDS = 0.18
/** Within this, listeners hear a sung note as in tune. */
const IN_TUNE_CENTS = 10

/** The nearest note and the distance from it. In a rest it keeps the last note, dimmed. */
export class Tuner {
  /** The last note, in words. */
  description = 'No note yet'
  private readonly panel = byId('tuner')

  constructor(private readonly history: History) {}

  show({ tuningHz, chord, key: tonic }: Settings): void {
    const pitchHz = this.history.steadyPitchHz(STEADY_SECONDS)
    if (pitchHz === undefined) {
      setAttribute(this.panel, 'data-tuning', 'resting')
      return
    }
    const key = hzToKey(pitchHz, tuningHz)
    const label = keyLabel(key, chord ?? tonic)
    const cents = centsOff(key)
    const isInTune = Math.abs(cents) <= IN_TUNE_CENTS
    const distance = `${Math.abs(cents)} cents ${cents > 0 ? 'sharp' : 'flat'}`
    this.description = `${spoken(label)}, ${isInTune ? 'in tune' : distance}`

    const [, letter, sign, octave] = /^(.)([♯♭]?)(.*)$/.exec(label) ?? []
    setText(byId('note-letter'), letter)
    setText(byId('note-sign'), sign)
    setText(byId('note-octave'), octave)
    setText(byId('cents'), `${signed(cents)} ¢`)
    setShare(this.panel, 'needle', 0.5 + cents / 100)
    setAttribute(this.panel, 'data-tuning', isInTune ? 'true' : 'off')
    setAttribute(byId('tuner-face'), 'aria-label', this.description)
  }
}
