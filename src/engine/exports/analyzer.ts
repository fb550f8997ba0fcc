import { VoiceAnalyzer } from '../../voice/analyzer'
import { VoiceFrame } from '../../voice/frame'
import { VoiceSetup } from '../../voice/setup'
import { onFrame } from './host'
import { Float32Array } from '../../wasm/runtime/arrays'
import { sharedSamples } from './samples'

const setup = new VoiceSetup()
let analyzer!: VoiceAnalyzer

export function analyzerSetup(): VoiceSetup {
  return setup
}

/** Fill in `analyzerSetup` first. */
export function startAnalyzer(sampleRateHz: f64, hearsTimbre: boolean): VoiceFrame {
  analyzer = new VoiceAnalyzer(sampleRateHz, setup)
  analyzer.hearsTimbre = hearsTimbre
  return analyzer.frame
}

export function harmonicsOf(frame: VoiceFrame): Float32Array {
  return frame.harmonicsDb
}

/** Takes the first `count` of the shared samples. */
export function analyze(count: i32): void {
  for (let from = 0; from < count; ) {
    const part = min(analyzer.samplesToNextFrame, count - from)
    if (analyzer.process(sharedSamples(), from, part)) onFrame()
    from += part
  }
}
