// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import type { Band } from '../band.js'
import type { VoiceFrame } from '../frame.js'
import { Excitation } from './excitation.js'
import { measureFormants } from './formants.js'
import { measureQuality } from './quality.js'
import { HarmonicSpectrum } from './spectrum.js'

const STEPS = 4

/** The analyser's slow path. It takes one step in each hop, so that no block bears the whole cost. */
export class TimbreMeter {
  private readonly spectrum: HarmonicSpectrum
  private readonly excitation: Excitation
  private step: Int = 0

  constructor(band: Band, topHz: number) {
    this.spectrum = new HarmonicSpectrum(band, topHz)
    this.excitation = new Excitation(topHz)
  }

  process(frame: VoiceFrame): void {
    const { spectrum } = this
    if (this.step === 0 && frame.promptPitchHz === 0) return
    if (this.step === 0) spectrum.capture(frame)
    else if (this.step === 1) spectrum.readHarmonics(frame)
    else if (this.step === 2) this.excitation.process(frame)
    else {
      measureFormants(spectrum, frame)
      measureQuality(spectrum, frame)
    }
    this.step = (this.step + 1) % STEPS
  }
}
