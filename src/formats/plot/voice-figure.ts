import type { VoiceFrame } from '../../voice/frame.js'
import { type Panel, Spectrogram, Trace, encodeFigure } from './figure.js'

type Reading = (frame: VoiceFrame) => number

const STRIP_PIXELS = 110

/** Leaves a gap wherever there is no voice. */
const sung = (read: Reading): Reading => (frame) => (frame.pitchHz > 0 ? read(frame) : NaN)

/** The analyser's features over a spectrogram, gathered as a take streams by. */
export class VoiceFigure {
  readonly spectrogram: Spectrogram
  private readonly onsetsSeconds: number[] = []
  private readonly readings: { trace: Trace; read: Reading }[] = []
  private readonly panels: Panel[]

  constructor(sampleRateHz: number) {
    const spectrogram = new Spectrogram(sampleRateHz)
    this.spectrogram = spectrogram
    this.panels = [{
      label: 'Frequency (Hz)', scale: 'log', range: [50, Math.min(8000, sampleRateHz / 2)], spectrogram,
      curves: this.curves({
        pitch: sung((frame) => frame.pitchHz),
        F1: sung((frame) => frame.f1Hz),
        F2: sung((frame) => frame.f2Hz),
      }),
    }, {
      label: 'Level (dBFS)', range: [-80, 0], marks: { label: 'onset', timesSeconds: this.onsetsSeconds },
      curves: this.curves({
        energy: (frame) => frame.energyDb,
        gate: (frame) => frame.gateDb,
        'excitation gain': sung((frame) => frame.excitationGainDb),
      }),
    }, {
      label: 'Amount (0 to 1)', range: [0, 1], height: STRIP_PIXELS,
      curves: this.curves({
        'attack unvoiceness': sung((frame) => frame.attackUnvoiceness),
        breathiness: sung((frame) => frame.breathiness),
        roughness: sung((frame) => frame.roughness),
      }),
    }, {
      label: 'Depth (dB)', height: STRIP_PIXELS,
      curves: this.curves({ 'excitation depth': sung((frame) => frame.excitationDepthDb) }),
    }, {
      label: 'Slope (1/kHz)', range: [-1, 0], height: STRIP_PIXELS,
      curves: this.curves({ 'excitation slope': sung((frame) => 1000 * frame.excitationSlope) }),
    }]
  }

  add(frame: VoiceFrame): void {
    const timeSeconds = Math.max(0, frame.timeSeconds)
    if (frame.onset) this.onsetsSeconds.push(timeSeconds)
    for (const { trace, read } of this.readings) trace.add(timeSeconds, read(frame))
  }

  /** The figure as a PNG file. */
  encode(title: string): Uint8Array {
    return encodeFigure({ title, panels: this.panels })
  }

  private curves(readings: Record<string, Reading>): Panel['curves'] {
    return Object.entries(readings).map(([label, read]) => {
      const trace = new Trace()
      this.readings.push({ trace, read })
      return { label, trace }
    })
  }
}
