import type { Band } from '../band.js'
import type { VoiceFrame } from '../frame.js'
import { Excitation } from './excitation.js'
import { measureFormants } from './formants.js'
import { measureQuality } from './quality.js'
import { HarmonicSpectrum } from './spectrum.js'

/** The analyser's slow path. It takes one step in each hop, so that no block bears the whole cost. */
export class Timbre {
  private readonly spectrum: HarmonicSpectrum
  private readonly excitation: Excitation
  private step = 0

  constructor(band: Band, topHz: number) {
    this.spectrum = new HarmonicSpectrum(band, topHz)
    this.excitation = new Excitation(topHz)
  }

  reset(): void {
    this.spectrum.reset()
    this.step = 0
  }

  process(frame: VoiceFrame): void {
    const { spectrum } = this
    if (this.step === 0) {
      if (frame.promptPitchHz === 0) return
      spectrum.capture(frame)
    } else if (this.step === 1) spectrum.readHarmonics(frame)
    else if (this.step === 2) {
      measureFormants(spectrum, frame)
      measureQuality(spectrum, frame)
    } else this.excitation.process(frame)
    this.step = (this.step + 1) % 4
  }
}
